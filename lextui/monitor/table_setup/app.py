"""The questions behind each line of the form."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from core.base.errors import InputError
from core.formats import UnclearTable
from core.messages.text import number
from lextui.monitor.dialogs.base import DialogApp, Questions
from lextui.monitor.dialogs.choice import Choice, Option, digit
from lextui.monitor.dialogs.prompt import Prompt
from lextui.monitor.table_setup.draft import TableDraft
from lextui.monitor.table_setup.form import Form

Entry = tuple[Option, Callable[[], Questions | None]]

# The heading, the question and the note of each field that is typed in.
_PROMPTS = {
    "require": (
        "Requirement",
        "What the chosen items must meet:",
        "Like: Protein >= 8; count = 6; count per Team <= 3; count where Position is G = 2; "
        "count where Share < 5 >= 2; take A; skip A; A needs B; A needs B or C; A excludes B.",
    ),
    "then": (
        "Further objective",
        "What decides between solutions that are equally good:",
        "Like: minimise Risk; maximise Points / Price; minimise count.",
    ),
    "best": ("Best", "How many solutions to list, best first:", "Empty means 1."),
    "differ": (
        "Differ",
        "How many items of each earlier solution a later one leaves out:",
        "At least so many. If empty, any difference will do.",
    ),
}
_TO_REMOVE = "Leave it empty for none."


class TableSetup(DialogApp[dict[str, Any]]):
    """Answers the keywords with which `read` takes the table, and any `best` and `differ`."""

    def __init__(
        self,
        path: str | Path,
        table: UnclearTable,
        limits_given: bool = False,
        listing: dict[str, int] | None = None,
    ) -> None:
        super().__init__()
        self.draft = replace(TableDraft.suggested(path, table, limits_given), listing=listing or {})
        self.form = Form(self.draft, self._pick)
        self.form.options = [option for option, _ in self._entries()]

    async def on_mount(self) -> None:
        await self.push_screen(self.form, lambda _: self.exit())

    async def _pick(self, index: int) -> None:
        if questions := self._entries()[index][1]():
            await self.ask(questions)

    def _adopt(self, draft: TableDraft, error: str = "") -> None:
        self.draft = draft
        self.form.present(draft, [option for option, _ in self._entries()], error)

    def _entries(self) -> list[Entry]:
        draft = self.draft
        goal = "maximise" if draft.sense == "value" else "minimise"
        entries: list[Entry] = [
            (Option("value", draft.objective or "not chosen yet", "v"), self._ask_objective),
            (Option("goal", goal, "g"), lambda: self._adopt(draft.turned())),
        ]
        entries += self._texts("then")
        for column, amount in draft.limits.items():
            option = Option("limit", f"{column} <= {amount}")
            entries.append((option, partial(self._ask_amount, column)))
        entries += self._texts("require")
        add_requirement = partial(self._ask_text, "require", len(draft.texts("require")))
        add_goal = partial(self._ask_text, "then", len(draft.texts("then")))
        best, differ = draft.listing.get("best", 1), draft.listing.get("differ")
        listed = f"{best:,} solution{'s' * (best > 1)}"
        apart = f"by {differ:,} or more items" if differ else "in any way"
        entries += [
            (Option("limit…", "Set the most that a column may add up to.", "l"), self._ask_limit),
            (Option("require…", "Add a requirement, such as count = 6.", "r"), add_requirement),
            (Option("then…", "Break ties by a further objective.", "n"), add_goal),
            (Option("copies", str(draft.options.get("copies", 1)), "c"), self._ask_copies),
            (Option("best", listed, "b"), partial(self._ask_listing, "best")),
            (Option("differ", apart, "d"), partial(self._ask_listing, "differ")),
        ]
        if len(draft.table.sheets) > 1:
            sheet = str(draft.options.get("sheet", draft.table.sheets[0]))
            entries.append((Option("sheet", sheet, "t"), self._ask_sheet))
        return [*entries, (Option("start", "", "s"), self._start)]

    def _texts(self, key: str) -> list[Entry]:
        texts = enumerate(self.draft.texts(key))
        return [(Option(key, text), partial(self._ask_text, key, at)) for at, text in texts]

    def _type(
        self, heading: str, question: str, now: str, note: str, change: Callable[[str], TableDraft]
    ) -> Questions:
        def accept(typed: str) -> TableDraft:
            draft = change(typed)
            if typed:
                draft.require_no_slip()
            return draft

        self._adopt((yield Prompt(heading, question, now, accept, note)))

    def _columns(self, current: str = "") -> list[Option]:
        table = self.draft.table
        return [
            Option(name, f"{number(table.totals[name])} in all", digit(index), name == current)
            for index, name in enumerate(table.numeric)
        ]

    def _ask_objective(self) -> Questions:
        draft, question = self.draft, "What each item is worth:"
        formula = Option("formula…", "Work it out from several columns.", "f")
        picked = yield Choice("Value", [*self._columns(draft.objective), formula], question)
        if picked is formula:
            note = "Columns and numbers with + - * /, like Price * Profit / 100."
            yield from self._type("Value", question, draft.objective, note, draft.with_objective)
        else:
            self._adopt(draft.with_objective(picked.name))

    def _ask_limit(self) -> Questions:
        column = yield Choice("Limit", self._columns(), "The column whose total is limited:")
        yield from self._ask_amount(column.name)

    def _ask_amount(self, column: str) -> Questions:
        draft = self.draft
        total = draft.table.totals.get(column)
        note = _TO_REMOVE if total is None else f"All items come to {number(total)}. {_TO_REMOVE}"
        question = f"The most that {column} may add up to:"
        now = draft.limits.get(column, "")
        return self._type("Limit", question, now, note, partial(draft.with_limit, column))

    def _ask_text(self, key: str, index: int) -> Questions:
        heading, question, note = _PROMPTS[key]
        now = "".join(self.draft.texts(key)[index : index + 1])
        change = partial(self.draft.with_text, key, index)
        return self._type(heading, question, now, f"{note} {_TO_REMOVE}", change)

    def _ask_listing(self, name: str) -> Questions:
        heading, question, note = _PROMPTS[name]
        now, change = str(self.draft.listing.get(name, "")), partial(self.draft.with_listing, name)
        self._adopt((yield Prompt(heading, question, now, change, note)))

    def _ask_copies(self) -> Questions:
        draft, question = self.draft, "How many of each item may be taken:"
        now, note = str(draft.options.get("copies", "")), "A number or a column. Empty means 1."
        return self._type("Copies", question, now, note, lambda typed: draft.changed(copies=typed))

    def _ask_sheet(self) -> Questions:
        sheets = self.draft.table.sheets
        options = [Option(name, shortcut=digit(index)) for index, name in enumerate(sheets)]
        sheet = (yield Choice("Sheet", options, "One whose roles are clear starts at once.")).name
        draft = self.draft.on_sheet(sheet)
        try:
            draft.require_complete()
        except UnclearTable as table:
            fresh = TableDraft.suggested(draft.path, table).changed(sheet=sheet)
            self._adopt(replace(fresh, listing=draft.listing))
        except InputError as error:
            self._adopt(self.draft, str(error))
        else:
            self.exit(draft.options | draft.listing)

    def _start(self) -> None:
        try:
            self.draft.require_complete()
        except InputError as error:
            cause = error.cause if isinstance(error, UnclearTable) else ""
            self._adopt(self.draft, cause or str(error))
        else:
            self.exit(self.draft.options | self.draft.listing)
