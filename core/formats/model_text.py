"""MPS and LP text on its way to the parser: what we refuse by name, and what it needs respelled.

Lines are replaced but never removed, so their numbers stay those of the user's file.
"""

import re

from core.formats.source import Source, quoted

_LINES = re.IGNORECASE | re.MULTILINE
MPS_START = re.compile(r"^[ \t]*ROWS[ \t]*\n(?:\s*\*.*\n)*\s*[NLGE][ \t]+\S", _LINES)
LP_START = re.compile(r"^[ \t]*(?:max|min)(?:imi[sz]e|imum)?(?=[ \t:]|$)", _LINES)
LP_SECTION = re.compile(r"^[ \t]*(?:subject to|such that|s\.t\.|st|bounds?|end)\b\.?", _LINES)

_MPS_REFUSED = {
    "quadratic terms": ("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION"),
    "SOS rows": ("SOS", "SETS"),
    "indicator rows": ("INDICATORS",),
    "general constraints": ("GENCONS",),
    "piecewise-linear terms": ("PWLOBJ", "PWLNAM", "PWLCON"),
    "lazy rows (move them to ROWS)": ("LAZYCONS", "DELAYEDROWS", "USERCUTS", "MODELCUTS"),
}
_MPS_SECTIONS = ("NAME", "OBJSENSE", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_LP_REFUSED = {
    "quadratic terms": r"\[",
    "indicator rows": r"->|<-(?=[ \t]*[a-z_])",
    "SOS rows": r"^[ \t]*sos[ \t]*$|\bs[12][ \t]*::",
    "general constraints": r"^[ \t]*(?:general constraints|gencons)[ \t]*$",
    "piecewise-linear terms": r"^[ \t]*pwl(?:obj)?[ \t]*$",
    "several objectives": r"\bmulti-objectives\b",
}
# What Gurobi and CPLEX allow in a name and the parser does not: x[0,1], a-label: and accents.
_AWKWARD = re.compile(r"(?<=[\w\]])\[[^\s\[\]^*]*\]|[^\x00-\x7f]+")
_LABEL = re.compile(r"^([ \t]*)([^\s:]*[-+*/^<>=][^\s:]*)(?=[ \t]*:)", re.MULTILINE)
_ESCAPED = re.compile(r"_lextui((?:[0-9a-f]{2})+)_")


def _escape(text: str) -> str:
    return f"_lextui{text.encode().hex()}_"


def unescape(name: str) -> str:
    while _ESCAPED.search(name):
        name = _ESCAPED.sub(lambda match: bytes.fromhex(match[1]).decode(errors="replace"), name)
    return name


def lp_text(source: Source) -> str:
    text = re.sub(r"\\.*|^[ \t]*(?:#|//).*", "", source.text, flags=re.MULTILINE)
    start = LP_START.search(text)
    if start is None or LP_SECTION.search(text, 0, start.start()):
        raise source.error("an LP file begins with Maximize or Minimize", 1)
    text = "\n" * text.count("\n", 0, start.start()) + text[start.start() :]
    text = _LABEL.sub(lambda match: match[1] + _escape(match[2]), text)
    text = _AWKWARD.sub(lambda match: _escape(match[0]), text)
    for what, pattern in _LP_REFUSED.items():
        if found := re.search(pattern, text, _LINES):
            line = text.count("\n", 0, found.start()) + 1
            where = quoted(source.lines[line - 1].strip())
            raise source.error(f"lextui cannot solve models with {what}: {where}", line)
    if not re.search(r"(?:^|\s)end\s*\Z", text[-1000:].rstrip() or text, re.IGNORECASE):
        line = text.rstrip().count("\n") + 1
        raise source.error("the file is cut off: it does not close with End", line)
    # Lazy rows follow the others, and bind just the same.
    return re.sub(r"^[ \t]*(?:lazy constraints|user cuts)[ \t]*$", "", text, flags=_LINES)


def mps_text(source: Source) -> str:
    lines, section = [], None
    for number, line in enumerate(source.lines, 1):
        words = line.split(maxsplit=3)
        first = words[0].upper() if words else "*"
        is_heading = len(words) == 1 or first in ("NAME", "OBJSENSE", "QSECTION", "QCMATRIX")
        is_heading = is_heading and not (section == "COLUMNS" and line[0] in " \t" and words[1:])
        if first.startswith(("*", "#")) or section == "ENDATA":
            line = ""
        elif is_heading and first in _MPS_SECTIONS:
            section, line = first, " ".join([first, *map(str.upper, words[1:])])
        elif section is None:
            line = ""  # A title.
        elif is_heading and section != "OBJSENSE":
            what = next((k for k, names in _MPS_REFUSED.items() if first in names), None)
            cause = f"lextui cannot solve models with {what}" if what else "unknown section"
            raise source.error(f"{cause}: {quoted(words[0])}", number)
        elif section in ("ROWS", "BOUNDS", "OBJSENSE"):
            line = line.replace(words[0], first, 1)
        elif "'marker'" in line.lower():
            line = line.upper()
            if "'INTORG'" not in line and "'INTEND'" not in line:
                raise source.error("lextui cannot solve models with SOS rows", number)
        lines.append(line)
    if section != "ENDATA":
        line_number = source.text.rstrip().count("\n") + 1
        raise source.error("the file is cut off: it does not close with ENDATA", line_number)
    return "\n".join(lines) + "\n"
