"""A result as Jupyter shows it."""

from interstage.options import ReportOptions
from interstage.reports.html import page
from interstage.reports.log_outline import log_outline
from interstage.reports.outline import outline
from interstage.results.base import Result
from scenarios.reading.fit import FitResult


def fragment(result: Result | FitResult) -> str:
    """Show what the result itself holds. Nothing is computed, and the inputs are left to the notebook."""
    if isinstance(result, FitResult):
        report = log_outline(result, ReportOptions())
    else:
        report = outline(result, None, ReportOptions(), with_inputs=False)
    return f"<style>{page.css('body')}</style>{page.body(report)}"
