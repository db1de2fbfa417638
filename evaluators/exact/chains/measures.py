"""The columns of a row of long-run averages, which both solvers return.

Each is the time average of a *reward*: a quantity that depends on the chain's state.
"""

TIME = 0  # 1 in every state
THROUGHPUT = 1
LEVEL = 2  # parts in the buffer
EMPTY = 3
FULL = 4
AT_SECOND = 5  # parts at the second station
BLOCKED_PARTS = 6  # finished parts that the first station cannot pass on
FIRST_SHARES = slice(7, 11)  # the first station's shares of time: WORKING, DOWN, STARVED and BLOCKED
SECOND_SHARES = slice(11, 15)
MEASURES = 15
