"""Any line as two-machine lines, one around each buffer.

evaluator  `Decomposition`, which takes designs through the steps below
reduction  a design as plain machines and plain storage, by way of the next four
stations   each station as one fluid machine with one kind of stop
crews      waiting for a repair, as a longer repair
storage    what travel and batches leave of a buffer, and how they slow a station
loops      what a fixed number of pallets leaves of the buffers on their way
pools      which stations meet at which storage, with parallel legs side by side
sweeps/    the pairs, solved in turn until their flows agree
breakdown  where the time of the stations and the crews goes
"""
