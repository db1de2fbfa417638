"""The decomposition approximates any line by two-machine lines, one around each buffer.

evaluator    `Decomposition`, which takes designs through the steps below
reduction    turns a design into fluid machines and plain storage, by way of the next four
stations     makes each station one fluid machine with one kind of stop
crews        counts the wait for a crew as a longer repair
storage      finds what travel and batches leave of a buffer, and how they slow a station
loops        finds what a fixed number of pallets leaves of the buffers on their way
pools        says which stations meet at which storage, with parallel legs side by side
sweeps/      solves the two-machine lines in turn until their flows agree
time_shares  says where the time of the stations and the crews goes
arrays       has the array arithmetic that these share
"""
