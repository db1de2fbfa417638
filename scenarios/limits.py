"""The limits on what a scenario or a file may hold.

They lie far beyond any real plant. They are there so that a slip of the pen or a damaged file gives a message, and
not an overflow or a run that exhausts the memory.
"""

MAX_LINES = 500
MAX_STATIONS = 500  # in one line
MAX_MACHINES = 100  # in one station
MAX_FAILURE_MODES = 50
MAX_CREWS = 100  # in one line
MAX_PEOPLE = 10_000  # in one crew
MAX_LOOPS = 50  # in one line
MAX_QUANTITY = 1_000_000  # units in one cycle, or pallets in one loop
MAX_STOPS = 1_000_000_000  # logged, behind one mode's figures
MAX_SAMPLES = 100_000  # observed times in one distribution
MAX_WHAT_IFS = 200  # with sweeps counted point by point
MAX_NAME_LENGTH = 200
MAX_BUFFER = 1e12
# The size of an unlimited buffer. No run fills it, and unlike infinity it is a number to JSON and to every formula.
UNLIMITED = MAX_BUFFER
MIN_STEP = 1e-6  # between the sizes of a buffer
UNITS_PER_METRE = (1e-3, 1e9)
MAX_MONEY = 1e15
YEARS = (0.01, 1000)
HOURS_PER_YEAR = (0.001, 366 * 24)
MIN_AVAILABILITY = 1e-6
MIN_CV = 0.001
MAX_CV = 20.0
WEIBULL_SHAPES = (0.2, 100.0)  # 0.2 is a CV of 16
MAX_ERLANG_PHASES = 1000

# Times and rates, in the scenario's time unit. Products of a few of them stay well inside a double.
SMALLEST = 1e-12
LARGEST = 1e15

MEGABYTE = 1_000_000
MAX_DOCUMENT_BYTES = 20 * MEGABYTE  # YAML or JSON
MAX_DOCUMENT_VALUES = 1_000_000  # with aliases expanded
MAX_NESTING = 32
MAX_FILE_BYTES = 300 * MEGABYTE  # a table or a log
MAX_UNZIPPED_BYTES = 500 * MEGABYTE
MAX_SHEETS = 200
MAX_SHEET_CELLS = 20_000_000  # in the rectangle from A1 that holds every value
MAX_COLUMNS = 1000
MAX_ROW_LENGTH = 100_000  # characters in a line of a text file
MAX_TITLE_ROWS = 100  # above the header
MAX_TABLE_ROWS = 20_000
MAX_LOG_ROWS = 3_000_000
MAX_LOG_MACHINES = 5000
MAX_LOG_YEARS = 30
