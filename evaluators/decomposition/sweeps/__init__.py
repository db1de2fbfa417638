"""The compiled core of the decomposition: fluid machines and plain storage in, flows and levels out.

solver           sweeps down and up the line until the flows of all pairs agree
pseudo_machines  builds a station as it is seen from one pool, and records what that pool does to it
pairs            solves the two-machine lines of many designs side by side
parts            corrects a pair for making parts rather than a flow
acceleration     extrapolates to where the sweeps are heading
"""
