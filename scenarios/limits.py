"""The largest inputs that are accepted."""

MAX_LINES = 500
MAX_STATIONS = 500  # in one line
MAX_MACHINES = 100  # in one station
MAX_FAILURE_MODES = 50
MAX_REPAIR_SAMPLES = 100_000
MAX_WHAT_IFS = 200  # with sweeps counted point by point
MAX_NAME_LENGTH = 200
MAX_BUFFER = 1e12
MAX_MONEY = 1e15
MAX_CV = 20.0
MAX_ERLANG_PHASES = 1000

# Times and rates, in the scenario's time unit. Products of a few of them stay well inside a double.
SMALLEST = 1e-12
LARGEST = 1e15
