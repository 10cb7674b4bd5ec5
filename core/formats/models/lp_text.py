"""LP text on its way to the parser: what we refuse by name, and what it needs respelled.

Lines are replaced but never removed, so their numbers stay those of the user's file.
"""

import re
from itertools import pairwise

from core.formats.models.escapes import escape, unescape
from core.formats.models.lp_rows import respell_rows
from core.formats.text.source import SourceFile, quoted

_LINES = re.IGNORECASE | re.MULTILINE
_ROWS = r"subject[ \t]+to|such[ \t]+that|s\.t\.|st\.?"
_AFTER_ROWS = r"bounds?|gen(?:erals?)?|integers?|bin(?:ary|aries)?|semi(?:s|-continuous)?|end"
LP_START = re.compile(r"^[ \t]*(?:max|min)(?:imi[sz]e|imum)?(?=[ \t:]|$)", _LINES)
LP_SECTION = re.compile(
    rf"^[ \t]*(?:({_ROWS}):?|({_AFTER_ROWS}))(?=\s|$)(?![ \t]*[-+<>=:])", _LINES
)
_ROWS_START = re.compile(rf"^[ \t]*(?:{_ROWS})(?::[ \t]*$|(?=\s))", _LINES)

_REFUSED = {
    "quadratic terms": r"[\[^]|(?<![\w.])[a-z_]\w*+[ \t]*\*[ \t]*[a-z_]",
    "indicator rows": r"->|<-(?=[ \t]*(?!inf)[a-z_])",
    "SOS rows": r"\bs[12][ \t]*::",
    "general constraints": r"^[ \t]*(?:general constraints|gencons)[ \t]*$",
    "piecewise-linear terms": r"^[ \t]*pwl(?:obj)?[ \t]*$",
    "several objectives": r"\bmulti-objectives\b",
}
# What Gurobi and CPLEX allow in a name and the parser does not: x[0,1], a-label: and accents.
_AWKWARD = re.compile(r"(?<=[\w\]])\[[^\s\[\]^*]*\]|[^\x00-\x7f]+")
_LABEL = re.compile(r"^([ \t]*+)([^\s:\-+*/^<>=]*+[^\s:]++)(?=[ \t]*:)", re.MULTILINE)
# Lazy rows follow the others and bind just the same. Some writers leave an empty SOS section.
_NEEDLESS = re.compile(r"^[ \t]*(?:lazy constraints|user cuts|sos(?=\s+end\b))[ \t]*$", _LINES)
_LP_SOLVE = re.compile(r"[ \t]*:[^;:a-z]*+[a-z][^;:]*+;[ \t]*$", _LINES)
_GLPK_CONSTANT = re.compile(r"^\\\* constant term = (-?[0-9]+(?:\.[0-9]+)?(?:e[-+][0-9]+)?) ", re.M)


class LpText:
    """`other_sides` has the (lower, upper) side that was taken out of each ranged row."""

    def __init__(self, source: SourceFile) -> None:
        text = _from_the_objective(source)
        text = _AWKWARD.sub(lambda match: escape(match[0]), _LABEL.sub(_escape_label, text))
        _refuse_by_name(source, text)
        if text.rstrip()[-4:].lower().split()[-1:] != ["end"]:
            last = text.rstrip().count("\n") + 1
            raise source.error("the file is cut off: it does not close with End", last)
        text = _NEEDLESS.sub("", text)
        self.binaries = _binaries(text)
        constant = _GLPK_CONSTANT.search(source.text)
        self.constant = float(constant[1]) if constant else 0.0
        self.other_sides: dict[int, tuple[float, float]] = {}
        if rows := _ROWS_START.search(text):
            after = (match for match in LP_SECTION.finditer(text, rows.end()) if match[2])
            end = next((match.start() for match in after), len(text))
            respelled, self.other_sides = respell_rows(text[rows.end() : end])
            text = f"{text[: rows.start()]}st {respelled}{text[end:]}"
        self.text = text


def is_lp_solve(text: str, after_sense: int) -> bool:
    """Whether the objective reads `max: 3x + 2y;`, which begins another format of the same name."""
    return bool(_LP_SOLVE.match(text, after_sense))


def _from_the_objective(source: SourceFile) -> str:
    """Without comments, and without any title."""
    text = re.sub(r"\\.*|^[ \t]*(?:#|//).*", "", source.text, flags=re.MULTILINE)
    start = LP_START.search(text)
    if start is None or LP_SECTION.search(text, 0, start.start()):
        raise source.error("an LP file begins with Maximize or Minimize", 1)
    if is_lp_solve(text, start.end()):
        line = text.count("\n", 0, start.start()) + 1
        raise source.error("this is lp_solve's LP format; save the model as MPS or CPLEX LP", line)
    return "\n" * text.count("\n", 0, start.start()) + text[start.start() :]


def _escape_label(match: re.Match[str]) -> str:
    return match[1] + escape(match[2]) if re.search(r"[-+*/^<>=]", match[2]) else match[0]


def _refuse_by_name(source: SourceFile, text: str) -> None:
    for what, pattern in _REFUSED.items():
        if found := re.search(pattern, text, _LINES):
            line = text.count("\n", 0, found.start()) + 1
            where = quoted(source.lines[line - 1].strip())
            raise source.error(f"lextui cannot solve models with {what}: {where}", line)


def _binaries(text: str) -> set[str]:
    sections = list(LP_SECTION.finditer(text))
    return {
        unescape(name)
        for section, following in pairwise(sections)
        if section[0].strip().lower().startswith("bin")
        for name in text[section.end() : following.start()].split()
    }
