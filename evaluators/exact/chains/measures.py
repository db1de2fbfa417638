"""The columns of a row of long-run averages, which both solvers return.

Each is the time average of something that depends on the chain's state, its reward.
"""

import numpy as np
from numpy.typing import NDArray

Sizes = NDArray[np.int64]  # one row is returned for each

TIME = 0  # 1 in every state
THROUGHPUT = 1
LEVEL = 2  # parts in the buffer
EMPTY = 3
FULL = 4
HELD = 5  # parts at the second station
FINISHED = 6  # parts that the first station cannot pass on
FIRST = slice(7, 11)  # the first station's four shares, in the order of the protocol
SECOND = slice(11, 15)
MEASURES = 15
