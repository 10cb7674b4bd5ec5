"""The options for reading a table, while the user is still choosing them."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from core.formats import UnclearTable, command_line, read
from core.messages.settings import Settings


@dataclass(frozen=True)
class TableDraft:
    """`options` are keywords of `read`. `sense` is the one that names the objective.

    `listing` has the settings `best` and `differ`, where they are given.
    """

    path: str | Path
    table: UnclearTable
    options: dict[str, Any]
    sense: str
    guessed_limits: tuple[str, ...] = ()
    listing: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def suggested(cls, path: str | Path, table: UnclearTable, limits_given: bool = False) -> Self:
        options = dict(table.suggestion)
        sense = "minimise" if options.get("minimise") else "value"
        guessed = () if limits_given else tuple(options.get("limits", ()))
        return cls(path, table, options, sense, guessed)

    @property
    def objective(self) -> str:
        return str(self.options.get(self.sense) or "")

    @property
    def limits(self) -> dict[str, str]:
        """Each limited column's amount."""
        parts = (limit.rpartition("=") for limit in self.options.get("limits", ()))
        return {column: amount for column, _, amount in parts}

    @property
    def command(self) -> str:
        flags = "".join(f" --{name} {count}" for name, count in self.listing.items())
        return command_line(self.path, **self.options) + flags

    def texts(self, key: str) -> list[str]:
        """Those of an option that can be repeated."""
        return list(self.options.get(key, ()))

    def changed(self, **changes: Any) -> Self:
        """An empty value takes the option away."""
        options = self.options | changes
        return replace(self, options={key: value for key, value in options.items() if value})

    def turned(self) -> Self:
        """Minimising in place of maximising, or the reverse."""
        sense = "minimise" if self.sense == "value" else "value"
        return replace(self, sense=sense).changed(**{self.sense: None, sense: self.objective})

    def with_objective(self, objective: str) -> Self:
        """A limit that was only guessed goes when its column becomes the objective."""
        is_guess = f"{objective}={self.limits.get(objective)}" in self.guessed_limits
        draft = self.with_limit(objective, "") if is_guess else self
        return draft.changed(**{self.sense: objective})

    def with_limit(self, column: str, amount: str) -> Self:
        limits = self.limits | {column: amount}
        return self.changed(limits=[f"{name}={most}" for name, most in limits.items() if most])

    def with_text(self, key: str, index: int, text: str) -> Self:
        texts = self.texts(key)
        texts[index : index + 1] = [text] if text else []
        return self.changed(**{key: texts})

    def with_listing(self, name: str, typed: str) -> Self:
        listing = {key: count for key, count in self.listing.items() if key != name}
        if typed:
            listing[name] = int(typed) if typed.isdecimal() else typed
            Settings(**{"best": 2, name: listing[name]})  # `differ` may be chosen before `best`.
        return replace(self, listing=dict(sorted(listing.items())))

    def on_sheet(self, sheet: str) -> Self:
        """No option is kept, since the columns are others."""
        return replace(self, options={}).changed(format=self.options.get("format"), sheet=sheet)

    def require_complete(self) -> None:
        """Raises InputError unless the table can be read so."""
        read(self.path, **self.options)
        Settings(**self.listing).require_a_list_to_differ()

    def require_no_slip(self) -> None:
        with suppress(UnclearTable):  # more may be chosen yet
            read(self.path, **self.options)
