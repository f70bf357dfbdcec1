"""Arithmetic on state vectors: with NumPy if it is installed, and else on plain lists.

`arrays.py` and `lists.py` have the same functions, and none changes its arguments. In a vector for
three qubits, the one at position 0 is the most significant bit of an index.
"""

from typing import TYPE_CHECKING

__all__ = ["vectors"]

if TYPE_CHECKING:
    from qls.runtime.vectors import arrays as vectors
else:
    try:
        from qls.runtime.vectors import arrays as vectors
    except ImportError:
        from qls.runtime.vectors import lists as vectors
