"""Downtime logs. Each folder builds on those before it: clock, table, labels, columns, events, histories."""
