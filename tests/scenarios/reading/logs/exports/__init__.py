"""Invented exports in the words and layouts that plants use, each with the figures that it was made from."""

from tests.scenarios.reading.logs.exports import (
    columns,
    languages,
    misleading,
    state_logs,
    times,
    totals,
    work_orders,
)

KINDS = (languages, columns, work_orders, times, state_logs, totals, misleading)
EXPORTS = {name: make for kind in KINDS for name, make in kind.EXPORTS.items()}
