"""The public `fit` and its result, which shows as its report in a notebook.

The readers know nothing of reports, so the result gets that method here.
"""

from interstage.results.display import DRAWN_BY
from scenarios.reading.fit import FitResult, fit

__all__ = ["FitResult", "fit"]


def _repr_html_(result: FitResult) -> str:
    return DRAWN_BY["text/html"](result)


FitResult._repr_html_ = _repr_html_  # type: ignore[attr-defined]
