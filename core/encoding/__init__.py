"""From a Problem to the whole-number 0-1 form that the kernels search, and back."""

from core.encoding.encoder import encode
from core.encoding.form import BinaryForm
from core.encoding.program import Program

__all__ = ["BinaryForm", "Program", "encode"]
