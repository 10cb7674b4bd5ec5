"""Problems, solutions and orders in files. docs/formats.md and tables.md describe them."""

from core.formats.description import describe
from core.formats.registry import FORMATS, Content, read, read_frame, read_problem
from core.formats.solutions.answer import Answer, Total, answer
from core.formats.solutions.order_file import read_order
from core.formats.solutions.reading import read_solution, read_solutions
from core.formats.solutions.writing import write_result, write_solution
from core.formats.tables.options import UnclearTable, command_line

__all__ = [
    "FORMATS",
    "Answer",
    "Content",
    "Total",
    "UnclearTable",
    "answer",
    "command_line",
    "describe",
    "read",
    "read_frame",
    "read_order",
    "read_problem",
    "read_solution",
    "read_solutions",
    "write_result",
    "write_solution",
]
