"""Speed and answer quality, measured. Run each module with `python -m` from the project's folder."""

import os

# As the command line does.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
