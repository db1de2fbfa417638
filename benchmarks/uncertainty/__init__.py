"""The ranges, the correction of wear and the shifts, against lines that are known exactly."""
