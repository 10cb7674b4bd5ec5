"""Problems, solutions and orders in files. docs/formats.md describes each format."""

from core.formats.order_file import read_order
from core.formats.registry import FORMATS, Content, read, read_problem
from core.formats.solutions import read_solution, write_solution

__all__ = [
    "FORMATS",
    "Content",
    "read",
    "read_order",
    "read_problem",
    "read_solution",
    "write_solution",
]
