"""Whether 10/03/2025 is in March or October."""

import re
from collections.abc import Sequence

import numpy as np

from scenarios.errors import Answer, InputError, Question
from scenarios.reading.sheets.cells import quoted
from scenarios.reading.sheets.dates.stamps import CellError, Floats, Stamps, day_numbers

# Where the year, the month and the day stand.
_ORDERS = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}
_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_IN_HEADER = {"dmy": r"(dd|tt)\Wmm\W[yj]", "mdy": r"mm\Wdd\Wy", "ymd": r"[yj]\Wmm\W(dd|tt)"}


class DateError(CellError):
    """`orders` are those that are left open, if that is the trouble."""

    def __init__(self, stamps: Stamps, position: int, message: str, orders: Sequence[str] = ()) -> None:
        super().__init__(position, message)
        self.stamps = stamps
        self.orders = orders
        answers = tuple(Answer(_NAMES[order], {"date_order": order}) for order in orders)
        self.questions = []
        if orders:
            self.questions.append(Question("The dates can be read in more than one way.", answers))


def order_named(option: str | None) -> str | None:
    if option is None:
        return None
    word = re.sub("[^a-z]", "", option.casefold())
    for order, name in _NAMES.items():
        if word in (order, name.replace(" ", "")):
            return order
    raise InputError(f"--date-order: {quoted(option)} is unknown. Give dmy, mdy or ymd.", field="date_order")


def settle_dates(columns: list[Stamps], order: str | None, headers: str) -> tuple[str | None, str]:
    """Fill in the dates that wait for an order, which is one for the whole file. Returns it, and how it was found."""
    blocks = [(stamps, where, parts) for stamps in columns for where, parts in stamps.unordered]
    if not blocks:
        return None, ""
    why = "from --date-order"
    if order is None:
        order = next((o for o, form in _IN_HEADER.items() if re.search(form, headers.casefold())), None)
        why = "as the header says"
    if order is None:
        keys = np.unique(np.concatenate([parts.T @ (1e6, 1e4, 1) for _, _, parts in blocks]))
        distinct = np.array([keys // 1e6, keys // 1e4 % 100, keys % 1e4])
        possible, why = _possible(distinct, all(stamps.dotted for stamps in columns))
        if len(possible) > 1:
            flags = " or ".join(f"--date-order {o} ({_NAMES[o]})" for o in possible)
            message = f"can be read in more than one way, and no other date settles it. Give {flags}"
            raise DateError(blocks[0][0], blocks[0][1][0], message, possible)
        order = possible[0]
    for stamps, where, parts in blocks:
        days = _days(parts, order)
        stamps.day[where] = days
        if np.isnan(days).any():
            message = f"is no date when read {_NAMES[order]}, {why}. Write all dates alike; see --date-order"
            raise DateError(stamps, where[np.isnan(days).argmax()], message)
    return order, f"{_NAMES[order]}, {why}"


def settle_roughly(columns: list[Stamps]) -> None:
    """Fill in the dates for a first look at a table, in the possible order under which it spans the least time."""
    try:
        settle_dates(columns, None, "")
    except DateError as error:
        parts = np.hstack([parts for stamps in columns for _, parts in stamps.unordered])
        if error.orders:
            settle_dates(columns, min(error.orders, key=lambda order: np.ptp(_days(parts, order))), "")


def _days(parts: Floats, order: str) -> Floats:
    return day_numbers(*parts[list(_ORDERS[order])])


def _possible(dates: Floats, dotted: bool) -> tuple[list[str], str]:
    days = {order: _days(dates, order) for order in _ORDERS}
    valid = [order for order in _ORDERS if not np.isnan(days[order]).any()]
    if not valid:
        return [min(_ORDERS, key=lambda order: np.isnan(days[order]).sum())], "as most dates are"
    if dotted and "dmy" in valid:
        return ["dmy"], "as dates with dots are"
    # Most dates with a short year can be read year first too, but the log would then leap over years.
    if "ymd" in valid and any(np.ptp(days[order]) < np.ptp(days["ymd"]) for order in valid):
        valid.remove("ymd")
    if all(np.array_equal(days[order], days[valid[0]]) for order in valid):
        valid = valid[:1]
    return valid, "as the dates themselves show"
