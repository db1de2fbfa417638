"""Why a line makes what it does: its bottleneck, and the spells of its output."""
