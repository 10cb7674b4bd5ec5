"""The patterns of CPLEX LP format, with what Gurobi, GLPK and HiGHS add to it."""

import re

_FLAGS = re.IGNORECASE | re.MULTILINE

_DIGITS = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:e[+-]?[0-9]++)?"
_LETTER = r"[^\s:*^<>=+\[\]-]"
_INDEX = r"\[[^\s\[\]^*]*+\]"  # Gurobi's x[a-b,1]
_NAME = rf"(?![0-9./]){_LETTER}++(?:{_INDEX}{_LETTER}*+)*"
_SIDE = rf"[+-]?\s*+(?:{_DIGITS}|inf(?:inity)?(?!{_LETTER}))"
_COMPARISON = r"[<>]=?|=[<>=]?"
_LABEL = rf"(?:[^\s:\[]|{_INDEX}){{1,1000}}"
_NO_OPERAND = r"(?=\s|$)(?![ \t]*+(?:[-+<>=:]|free\b))"
_ROWS = rf"(?:subject[ \t]+to|such[ \t]+that|s\.t\.|st\.)(?![^\s:]):?|st(?::[ \t]*$|{_NO_OPERAND})"
_SECTIONS = {
    "more_rows": r"(?:lazy[ \t]+constraints|user[ \t]+cuts)(?:[ \t]+[0-3](?=[ \t]*$))?",
    "refused": r"general[ \t]+constraints|gencons|pwl(?:obj)?",
    "bounds": r"bounds?",
    "general": r"gen(?:erals?)?",
    "integer": r"int(?:egers?)?",
    "binary": r"bin(?:ary|aries)?",
    "semi": r"semi(?:s|-?continuous)?",
    "sos": r"sos",
    "end": r"end",
}
_AFTER_ROWS = "|".join(rf"(?P<{name}>{words}){_NO_OPERAND}" for name, words in _SECTIONS.items())

SENSE = re.compile(r"^[ \t]*+(max|min)(?:imi[sz]e|imum)?(?=[ \t:\\]|$)", _FLAGS)
SECTION = re.compile(rf"^[ \t]*+(?:(?P<rows>{_ROWS})|{_AFTER_ROWS})", _FLAGS)
# After the first, a line that begins with `st` is a row.
NEXT_SECTION = re.compile(rf"\s*+(?:{_AFTER_ROWS})", _FLAGS)

# A name may begin with #, but lextui takes `# text` for a comment in every format.
FOREIGN_COMMENT = re.compile(r"^[ \t]*+(?:#++(?!\S)|//).*", _FLAGS)
COMMENT = re.compile(r"\\.*")
GLPK_CONSTANT = re.compile(rf"^\\\* constant term = (-?{_DIGITS}) ", re.MULTILINE)
# `max: 3x + 2y;` begins another format of the same name.
LP_SOLVE = re.compile(r"[ \t]*:[^;:a-z]*+[a-z][^;:]*+;[ \t]*$", _FLAGS)
# A table may begin "Max weight,5" and have a "bin bag", but its lines are parted into cells.
CELLS = re.compile(r"(?:[^\n\[(+]*|.*\n\s*+[\w ]+)[,;|]|[^\n:+-]*\t[0-9.]+[ \t]*$", _FLAGS)
AFTER_HEADING = re.compile(r"[ \t]*+(?:$|\\)|[^\n,;|]{0,999}(?:[<>=]|[\[(].*[<>=])", _FLAGS)

BLANK = re.compile(r"\s*+")
LINE_END = re.compile(r"[ \t]*+$", _FLAGS)
TITLE_LINE = re.compile(r"^[ \t]*+(?!#|//)(\S.*)", _FLAGS)
NOTHING_MORE = re.compile(r"\s*+\Z")
CLOSING = re.compile(r"\bend\b", _FLAGS)
LABEL = re.compile(rf"\s*+({_LABEL})?[ \t]*+:")
TERM = re.compile(rf"\s*+([+-][\s+-]*+)?(?:({_DIGITS})(?:\s*+\*)?\s*+)?({_NAME})?", _FLAGS)
NAME = re.compile(rf"\s*+({_NAME})(?!\S)")
FIRST_SIDE = re.compile(rf"\s*+({_SIDE})\s*+({_COMPARISON})(?![<>=]|\s*+{_SIDE}[ \t]*+$)", _FLAGS)
# Anything but another row after the number would be a right-hand side with variables.
LAST_SIDE = re.compile(
    rf"\s*+({_COMPARISON})\s*+({_SIDE})(?:[ \t;]*+$|(?=[ \t;]++{_LABEL}[ \t]*+:))", _FLAGS
)
BOUND = re.compile(
    rf"\s*+(?:({_SIDE})\s*+({_COMPARISON})\s*+)?({_NAME})"
    rf"(?:\s*+({_COMPARISON})\s*+({_SIDE})|(?(1)[ \t]++|\s++)(free))?(?=\s|$)",
    _FLAGS,
)
INDICATOR = re.compile(rf"\s*+({_NAME})\s*+=\s*+([01])(?:\.0*+)?\s*+->", _FLAGS)
SET = re.compile(rf"\s*+(?:({_LABEL})[ \t]*+:\s*+)?s([12])[ \t]*+::", _FLAGS)
MEMBER = re.compile(rf"\s*+({_NAME})[ \t]*+:[ \t]*+([+-]?{_DIGITS})(?!\S)", _FLAGS)

# What a line that cannot be read may hold.
REFUSED = {
    "indicator rows other than `y = 1 -> row`": re.compile(r"->|<-(?=[ \t]*(?!inf)[a-z_])", _FLAGS),
    "SOS rows outside an SOS section": re.compile(r"\bs[12][ \t]*::", _FLAGS),
    "general constraints": re.compile(r"^\s*(?:general[ \t]+constraints|gencons)", _FLAGS),
    "piecewise-linear terms": re.compile(r"^\s*pwl(?:obj)?\b", _FLAGS),
    "several objectives": re.compile(r"\bmulti-objectives\b", _FLAGS),
    "quadratic terms": re.compile(r"(?<![\w\]])\[|\^|[\w\])][ \t]*\*[ \t]*[a-z_]", _FLAGS),
}
