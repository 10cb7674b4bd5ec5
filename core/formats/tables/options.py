"""What a user says about a table, and the error that asks them to say more."""

import os
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from core.base.errors import InputError
from core.formats.tables.amounts import is_ambiguous, is_amount, spelled, typed_amount
from core.formats.text.source import FileError, FilePath, quoted

Limits = Mapping[str, float] | Sequence[str]
Limit = tuple[str, float | str]  # An amount such as 2.000 stays text until the table is read.
RELATION = re.compile(r"<=|>=|=<|=>|==|[≤≥≦≧=<>]")
STRICT = ("<", ">")  # refused, since only the user knows the last amount that is allowed
_FLAGS = ("format", "sheet", "value", "minimise", "then", "limits", "require", "copies")


def relation_of(sign: str) -> str:
    """One of "<=", ">=" and "=", from any match of `RELATION`."""
    return "<=" if set(sign) & set("<≤≦") else ">=" if set(sign) & set(">≥≧") else "="


@dataclass(frozen=True)
class TableOptions:
    value: str | None = None
    limits: tuple[Limit, ...] = ()
    require: tuple[str, ...] = ()
    minimise: str | None = None
    copies: str | None = None
    sheet: str | int | None = None
    then: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        value: str | None = None,
        limits: Limits = (),
        require: Sequence[str] = (),
        minimise: str | None = None,
        copies: str | int | None = None,
        sheet: str | int | None = None,
        then: Sequence[str] = (),
    ) -> "TableOptions":
        if value is not None and minimise is not None:
            raise InputError("give --value or --minimise, not both")
        if isinstance(minimise, bool):
            raise InputError("minimise takes the column to minimise, not True or False")
        texts = [None if given is None else str(given) for given in (value, minimise, copies)]
        return cls(
            texts[0], _limit_pairs(limits), _each(require), texts[1], texts[2], sheet, _each(then)
        )

    @property
    def objective(self) -> str | None:
        return self.minimise if self.value is None else self.value

    @property
    def about_columns(self) -> str:
        """The text that helps to find the table. Requirements have no say in that."""
        limited = [column for column, _ in self.limits]
        return " ; ".join([self.objective or "", self.copies or "", *limited])

    def keywords(self) -> dict[str, Any]:
        """Those of `read` that are set."""
        given = vars(self) | {"require": list(self.require), "then": list(self.then)}
        given["limits"] = _limit_words(self.limits)
        return {key: value for key, value in given.items() if value not in (None, [])}


@dataclass(eq=False)
class UnclearTable(FileError):
    """A table that options would settle, with what it takes to choose them.

    `numeric` are the columns that can be the value or be limited, and `totals` their sums.
    `suggestion` has keywords for `read`: those given, and guesses for the rest.
    """

    message: str
    cause: str = ""
    columns: tuple[str, ...] = ()
    numeric: tuple[str, ...] = ()
    preview: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    items: int = 0
    totals: dict[str, float] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    suggestion: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        super().__init__(self.message)


def command_line(path: FilePath, **options: Any) -> str:
    """The command that reads a file as `read(path, **options)` does."""
    given = TableOptions.of(**{key: options[key] for key in options.keys() - {"format"}}).keywords()
    given["format"] = options.get("format")
    words = ["lextui", os.fspath(path)]
    for key in _FLAGS:
        for word in _each(given.get(key)):
            words += ["--limit" if key == "limits" else f"--{key}", word]
    return shlex.join(words)


def _each(given: Any) -> tuple[str, ...]:
    if given is None:
        return ()
    return (str(given),) if isinstance(given, str | int) else tuple(map(str, given))


def _limit_words(limits: Sequence[Limit]) -> list[str]:
    return [
        f"{column}={most if isinstance(most, str) else spelled(most)}" for column, most in limits
    ]


def _limit_pairs(limits: Any) -> tuple[Limit, ...]:
    """From a mapping or a pandas Series, or from words such as "Weight=16"."""
    if hasattr(limits, "items"):
        try:
            return tuple((str(column), float(most)) for column, most in limits.items())
        except (TypeError, ValueError, OverflowError):
            raise InputError("limits must give a number for each column") from None
    return tuple(map(_limit_pair, _each(limits)))


def _limit_pair(word: str) -> Limit:
    column, equals, amount = word.rpartition("=")
    text = amount.strip()
    if column.endswith(">"):
        cause = "--limit sets the most that a column may add up to"
        raise InputError(f"{cause}; for the least, use --require {quoted(word)}")
    if not equals or not is_amount(text):
        raise InputError(f"--limit needs COLUMN=AMOUNT, as in Weight=16, not {quoted(word)}")
    try:
        return column.removesuffix("<"), text if is_ambiguous(text) else typed_amount(text)
    except InputError as error:
        raise InputError(f"--limit {quoted(word)}: {error}") from None
