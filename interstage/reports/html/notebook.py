"""A result as Jupyter shows it."""

from interstage.options import ReportOptions
from interstage.reports.html import page
from interstage.reports.outline import outline
from interstage.results.base import Result


def fragment(result: Result) -> str:
    """What the result itself holds: nothing is computed, and the inputs are left to the notebook."""
    return f"<style>{page.css('body')}</style>{page.division(outline(result, None, ReportOptions(), inputs=False))}"
