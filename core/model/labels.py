"""Lines up pandas arguments by their labels, which are compared as text."""

import sys
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any, NamedTuple

from core.base.errors import InputError
from core.base.words import listed

Labels = tuple[str, ...]


class Axis(NamedTuple):
    """The labels of the variables or of the rows, and the argument that they come from."""

    labels: Labels
    source: str

    @property
    def is_count(self) -> bool:
        """Whether these are 0, 1, 2 and so on, as pandas labels what nobody named."""
        return all(label == str(place) for place, label in enumerate(self.labels))

    def places_in(self, other: "Axis") -> Sequence[int] | slice:
        """Where each of these labels is in `other`."""
        if other.labels == self.labels or (other.is_count and not self.has_numbers):
            return slice(None)
        places, own = {label: place for place, label in enumerate(other.labels)}, set(self.labels)
        faults = [
            f"{fault} {listed([*map(repr, labels)], 3)}"
            for fault, labels in (
                ("it lacks", [label for label in self.labels if label not in places]),
                ("it has", [label for label in other.labels if label not in own]),
            )
            if labels
        ]
        if faults or not len(own) == len(self.labels) == len(other.labels):
            raise InputError(
                f"the labels of {other.source} do not match those of {self.source}: "
                + ("; ".join(faults) or "some are repeated")
            )
        return [places[label] for label in self.labels]

    @property
    def has_numbers(self) -> bool:
        return any(map(str.isdigit, self.labels))

    def meets(self, other: "Axis") -> bool:
        return not set(self.labels).isdisjoint(other.labels)


def is_pandas(given: Any, kind: str = "Series") -> bool:
    pandas = sys.modules.get("pandas")  # whoever passes its objects has imported it
    return pandas is not None and isinstance(given, getattr(pandas, kind))


def in_sequence(axis: Axis | None, what: str, given: Any) -> Any:
    """A Series in the sequence of `axis`. Anything else is in that sequence already."""
    if axis is None or not is_pandas(given):
        return given
    return given.iloc[axis.places_in(_axis(given.index, what))]


def point_in_sequence(variables: Axis | None, names: Labels, what: str, given: Any) -> Any:
    """A Series may go by the problem's names, or by the labels that it was built with."""
    if not is_pandas(given):
        return given
    own, named = _axis(given.index, what), Axis(names, "the problem's variables")
    if variables is None or set(own.labels) == set(names):
        is_unnamed = all(name == f"x{number}" for number, name in enumerate(names, 1))
        variables = None if is_unnamed and not named.meets(own) else named
    return in_sequence(variables, what, given)


def align(
    matrix: Any, by_variable: dict[str, Any], by_row: dict[str, Any]
) -> tuple[Any, dict[str, Any], Axis | None]:
    """The matrix and the other arguments in one sequence, with names; and the variables' labels."""
    of_variables, of_rows = _axes(by_variable), _axes(by_row)
    is_frame, is_list = is_pandas(matrix, "DataFrame"), isinstance(matrix, list | tuple)
    series = [row for row in (matrix if is_list else [matrix]) if is_pandas(row)]
    if is_frame:
        across = _axis(matrix.columns, "matrix's columns")
        down = _axis(matrix.index, "matrix's rows")
        _refuse_turned(of_variables, across, down)
        of_matrix, of_rows = [across], [down, *of_rows]
    else:
        of_matrix = [_axis(row.index, "matrix") for row in series]
        down = _axis([row.name for row in series], "matrix's rows")
        # The name of a Series is often left over from a calculation, so it must prove itself.
        is_named = len(set(down.labels)) == (len(matrix) if is_list else 1) and series
        if is_named and any(map(down.meets, of_rows)):
            of_rows.insert(0, down)
    after_objective = int(is_pandas(by_variable["objective"]))
    of_variables[after_objective:after_objective] = of_matrix
    variables = _leading(of_variables, by_variable, "names")
    rows = _leading(of_rows, by_row, "row_names")
    if is_frame and variables and rows:
        matrix = matrix.iloc[rows.places_in(down), variables.places_in(across)]
    elif series and is_list:
        matrix = [in_sequence(variables, "matrix", row) for row in matrix]
        if rows and down in of_rows and isinstance(places := rows.places_in(down), list):
            matrix = [matrix[place] for place in places]
    else:
        matrix = in_sequence(variables, "matrix", matrix)
    aligned: dict[str, Any] = {}
    for axis, arguments, key in ((variables, by_variable, "names"), (rows, by_row, "row_names")):
        aligned |= {what: in_sequence(axis, what, given) for what, given in arguments.items()}
        if aligned[key] is None and axis and not axis.is_count:
            aligned[key] = axis.labels
    return matrix, aligned, variables


def position(key: Any, names: Labels) -> Any:
    """A key that is a name, as an index. Whole numbers are indices already."""
    if isinstance(key, Integral) or names.count(label := _text(key)) != 1:
        return key
    return names.index(label)


def _leading(axes: list[Axis], arguments: dict[str, Any], key: str) -> Axis | None:
    """The first real labels set the sequence, unless names are listed that move them about."""
    if not axes:
        return None
    first = next((axis for axis in axes if not axis.is_count and not axis.has_numbers), axes[0])
    names = arguments[key]
    if is_pandas(names) and names.index.tolist() != list(range(len(names))):
        return first
    if isinstance(names, Iterable) and not isinstance(names, str):
        in_order = list(names)
        arguments[key] = names if is_pandas(names) else in_order
        named = _axis(in_order, key)
        moved = {
            one for one, other in zip(first.labels, named.labels, strict=False) if one != other
        }
        if not first.is_count and not moved.isdisjoint(named.labels):
            arguments[key] = in_order
            return named
    return first


def _refuse_turned(of_variables: list[Axis], across: Axis, down: Axis) -> None:
    if of_variables and set(across.labels) != set(of_variables[0].labels) == set(down.labels):
        raise InputError("matrix has a row for each variable, but needs a column; pass matrix.T")


def _axes(arguments: dict[str, Any]) -> list[Axis]:
    return [_axis(given.index, what) for what, given in arguments.items() if is_pandas(given)]


def _axis(index: Iterable[Any], source: str) -> Axis:
    return Axis(tuple(map(_text, index)), source)


def _text(label: Any) -> str:
    return ",".join(map(str, label)) if isinstance(label, tuple) else str(label)
