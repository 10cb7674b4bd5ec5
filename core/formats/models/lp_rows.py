"""Rewrites the LP rows that other solvers accept and the parser does not.

Those have two sides (1 <= x + y <= 4), a constant on the left, or a variable twice.
"""

import math
import re
from decimal import Context, Decimal

_DIGITS = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:e[+-]?[0-9]{1,3}+(?![0-9]))?+"
_NAME = r"[^\s0-9.:*<>=+-][^\s:*<>=+-]*+"
_SIDE = rf"[+-]?\s*+(?:{_DIGITS}|inf(?:inity)?\b)"
_COMPARISON = r"(?:[<>]=?|=[<>=]?)"
_ROW = re.compile(
    rf"(?P<label>\s*+(?:[^\s:]++[ \t]*+:)?)"
    rf"(?:\s*+(?P<first>{_SIDE})\s*+(?P<before>{_COMPARISON})(?=\s*+(?!{_SIDE}[ \t]*\n)))?"
    rf"(?P<terms>[^:<>=]*+)(?P<after>{_COMPARISON})\s*+(?P<last>{_SIDE})",
    re.IGNORECASE,
)
_TERM = re.compile(rf"([\s+-]*+)({_DIGITS})?+(?:\s*+\*)?\s*+({_NAME})?", re.IGNORECASE)
_EXACT = Context(prec=60, traps=[])


def respell_rows(text: str) -> tuple[str, dict[int, tuple[float, float]]]:
    """The section on the same lines, and by row the (lower, upper) side that was taken out.

    From the first row that is at fault, the text stays as it is, for the parser to name the fault.
    """
    rows, other_sides, at = list[str](), dict[int, tuple[float, float]](), 0
    while (row := _ROW.match(text, at)) and (terms := _terms(row["terms"])) is not None:
        totals: dict[str, Decimal] = {}
        for name, coefficient in terms:
            totals[name] = _EXACT.add(totals.get(name, 0), coefficient)
        constant = totals.pop("", Decimal(0))
        if row["first"]:
            signs = {*row["before"], *row["after"]} - {"="}
            if len(signs) != 1 or not (row["before"].strip("=") and row["after"].strip("=")):
                break
            side = _side(row["first"], constant)
            other_sides[len(rows)] = (side, math.inf) if "<" in signs else (-math.inf, side)
        if row["first"] or len(totals) < len(terms):
            left = " ".join(f"{total:+} {name}" for name, total in totals.items())
            lines = "\n" * text.count("\n", row.end("label"), row.end())
            side = _side(row["last"], constant)
            rows.append(f"{row['label']}{lines} {left} {row['after']} {side}")
        else:
            rows.append(row[0])
        at = row.end()
    return "".join(rows) + text[at:], other_sides


def _terms(text: str) -> list[tuple[str, Decimal]] | None:
    """A constant has the name "". None if the text is not a sum."""
    terms, at, text = list[tuple[str, Decimal]](), 0, text.rstrip()
    while at < len(text):
        term = _TERM.match(text, at)
        if term is None or not (term[2] or term[3]) or (terms and not term[1].strip()):
            return None
        sign = "-" * (term[1].count("-") % 2)
        terms.append((term[3] or "", Decimal(sign + (term[2] or "1"))))
        at = term.end()
    return terms


def _side(text: str, constant: Decimal) -> float:
    return float(_EXACT.subtract(Decimal("".join(text.split())), constant))
