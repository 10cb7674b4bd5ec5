"""Problems, solutions and orders in files. docs/formats.md describes each format."""

from core.formats.registry import FORMATS, Content, read, read_problem
from core.formats.solutions.files import read_solution, write_solution
from core.formats.solutions.order_file import read_order

__all__ = [
    "FORMATS",
    "Content",
    "read",
    "read_order",
    "read_problem",
    "read_solution",
    "write_solution",
]
