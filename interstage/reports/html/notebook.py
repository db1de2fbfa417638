"""A result as Jupyter shows it."""

from interstage.options import ReportOptions
from interstage.reports.html import page
from interstage.reports.outline import outline
from interstage.results.base import Result


def fragment(result: Result) -> str:
    """Show what the result itself holds. Nothing is computed, and the inputs are left to the notebook."""
    report = outline(result, None, ReportOptions(), with_inputs=False)
    return f"<style>{page.css('body')}</style>{page.body(report)}"
