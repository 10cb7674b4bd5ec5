"""MPS and LP files. HiGHS parses them, and does nothing else."""

import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from core.decimals import plain
from core.formats.model_text import LP_SECTION, LP_START, MPS_START, lp_text, mps_text, unescape
from core.formats.source import FileError, Source, quoted
from core.problem import Problem
from core.validation import require_size

_OPTIONS: dict[str, Any] = {
    "log_to_console": False,
    # The parser would otherwise drop small coefficients and refuse large ones.
    "small_matrix_value": 1e-12,
    "large_matrix_value": 1e300,
}
_HARMLESS = re.compile(r"inconsistent bounds|excessively|names? with spaces|fixed format", re.I)
_NAMES_SHOWN = 3


def is_mps(source: Source) -> bool:
    return bool(MPS_START.search(source.text[: 1 << 20]))


def is_lp(source: Source) -> bool:
    start = LP_START.search(source.text[: 1 << 20])
    if start is None:
        return False
    is_alone = not source.text[start.end() : start.end() + 80].partition("\n")[0].strip()
    return is_alone or bool(LP_SECTION.search(source.text, start.end()))


def read_mps(source: Source) -> list[Problem]:
    model = _parse(source, mps_text(source), "mps")
    # PuLP writes the sense only in this comment.
    by_comment = bool(re.match(r"\s*\*SENSE:Max", source.text, re.IGNORECASE))
    if by_comment:
        source.notes.append("maximising, as the *SENSE comment says")
    return [_problem(source, model, by_comment)]


def read_lp(source: Source) -> list[Problem]:
    return [_problem(source, _parse(source, lp_text(source), "lp"), False)]


def _parse(source: Source, text: str, suffix: str) -> Any:
    import highspy

    highs = highspy.Highs()
    with tempfile.TemporaryDirectory(prefix="lextui-") as folder:
        path, log = Path(folder, f"model.{suffix}"), Path(folder, "log")
        path.write_text(text, encoding="utf-8")
        for option, value in {**_OPTIONS, "log_file": str(log)}.items():
            highs.setOptionValue(option, value)
        status = highs.readModel(str(path))
        highs.setOptionValue("log_file", "")
        logged = log.read_text(encoding="utf-8", errors="replace").replace(str(path), "the file")
    # A warning means that the parser left something out, which must never happen silently.
    complaints = re.findall(r"^(?:ERROR|WARNING): *(.*)", logged, re.MULTILINE)
    complaints = [complaint for complaint in complaints if not _HARMLESS.search(complaint)]
    if complaints or status == highspy.HighsStatus.kError:
        raise _located(source, unescape(complaints[0]) if complaints else "it cannot be parsed")
    return highs.getLp()


def _located(source: Source, complaint: str) -> FileError:
    """The parser gives no line, so take the first one with all the words that it quotes."""
    found = re.search(r"found `(.+)`", complaint)
    quotes = re.findall(r'"([^"]+)"|\((\S+)\)', complaint)
    words = [found[1]] if found else [double or round for double, round in quotes]
    lines = [n for n, line in enumerate(source.lines, 1) if all(word in line for word in words)]
    is_sure = words and (len(lines) == 1 or (lines and not found))
    cause = complaint.removesuffix(": ignored").strip()[:200]
    return source.error(cause, lines[0] if is_sure else None)


def _problem(source: Source, model: Any, maximise: bool) -> Problem:
    with source.blamed():
        require_size(model.num_col_, model.num_row_)
        if not model.num_col_:
            raise source.error("the model has no variables")
        names = [unescape(name) for name in model.col_names_]
        lower, upper = np.array(model.col_lower_), np.array(model.col_upper_)
        kinds = [kind.name for kind in model.integrality_] or ["kContinuous"] * len(lower)
        sparse, matrix = model.a_matrix_, np.zeros((model.num_row_, model.num_col_))
        columns = np.repeat(np.arange(model.num_col_), np.diff(sparse.start_))
        matrix[np.array(sparse.index_, np.int64), columns] = sparse.value_
        for row in np.flatnonzero(np.equal(model.row_lower_, model.row_upper_)).tolist():
            # Pyomo fixes its dummy by a row of its own.
            variable, *others = np.flatnonzero(matrix[row]).tolist() or [None]
            if variable is not None and not others and kinds[variable] == "kContinuous":
                value = model.row_upper_[row] / matrix[row, variable]
                if lower[variable] <= value <= upper[variable]:
                    lower[variable] = upper[variable] = value
        fixed = _fixed_continuous(source, names, np.array(kinds), lower, upper)
        # The parser names the rows that have none after itself.
        rows = [re.sub(r"^HiGHS_R", "R", unescape(name)) for name in model.row_names_]
        return Problem(
            model.col_cost_,
            matrix,
            model.row_upper_,
            row_lower=model.row_lower_,
            maximise=maximise or model.sense_.name == "kMaximize",
            constant=model.offset_,
            lower=lower,
            upper=upper,
            values=fixed,
            names=names or None,
            row_names=rows or None,
            name=source.name,
        )


def _fixed_continuous(
    source: Source, names: list[str], kinds: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> dict[int, list[float]]:
    """Those that are fixed at a fraction. Refuses the continuous variables that are not fixed."""
    is_continuous = kinds == "kContinuous"
    for wrong, what in (
        (np.isin(kinds, ("kSemiContinuous", "kSemiInteger")), "semi-continuous"),
        (is_continuous & (lower != upper), "continuous"),
    ):
        if count := int(wrong.sum()):
            shown = ", ".join(quoted(names[k]) for k in np.flatnonzero(wrong)[:_NAMES_SHOWN])
            more = f" and {count - _NAMES_SHOWN:,} more" if count > _NAMES_SHOWN else ""
            verb = "is" if count == 1 else "are"
            raise source.error(
                f"{shown}{more} {verb} {what}, and lextui solves only discrete programs; "
                "a general MIP solver is the tool for this model"
            )
    fractions = np.flatnonzero(is_continuous & (lower != np.rint(lower)))
    return {variable: [plain(float(lower[variable]))] for variable in fractions.tolist()}
