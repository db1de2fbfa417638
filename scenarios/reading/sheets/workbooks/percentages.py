"""Cells that show a percentage. The workbook library gives no formats, so it reads 2% as 0.02."""

import re

_BUILT_IN = {9: "0%", 10: "0.00%"}
# A colour, a condition or padding, which show nothing; or else literal text or a percent sign.
_PIECE = re.compile(r'\[[^\[\]]*\]|[_*].|("[^"]*"|\\.|%)')
_THREE_DECIMALS = re.compile(r"(\.\d{3})(?!\d)")


def percent_factors(formats: list[int], codes: dict[int, str]) -> dict[int, int]:
    """Return, for each style that shows a percent sign, what it multiplies its number by.

    `formats` has the format's number for each style, and `codes` the formats that the workbook defines.
    """
    factors = {}
    for number, code in (_BUILT_IN | codes).items():
        pieces = _PIECE.findall(code)
        if "%" in pieces:
            factors[number] = 100
        elif "%" in "".join(pieces):  # In quotes or after a backslash, the sign is only appended.
            factors[number] = 1
    return {style: factors[number] for style, number in enumerate(formats) if number in factors}


def percentage(percent: float) -> str:
    """Write a percentage. 1.125 gets a fourth decimal, since three could be taken for thousands."""
    return _THREE_DECIMALS.sub(r"\g<1>0", f"{percent:.15g}%")
