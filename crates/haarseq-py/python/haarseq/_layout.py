"""Conversions between the user's arrays of points and the rows of the native code.

A row holds one point as consecutive real numbers: a matrix row by row, and a complex entry as its
real and imaginary parts. The row of a product has those of its parts side by side.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import Reals, as_matrices, numbers, packed, wrong_shape


class Part(NamedTuple):
    """One factor of a space: its columns in a row, and the shape and kind of its points."""

    columns: slice
    shape: tuple[int, ...]
    is_complex: bool


class Layout:
    """The `parts` of a space's rows, and the `length` of a row."""

    def __init__(self, space: _core.Space) -> None:
        self.parts: list[Part] = []
        self.length = 0
        for axes, is_complex, length in space.layouts():
            start = self.length
            self.length += length
            self.parts.append(Part(slice(start, self.length), tuple(axes), is_complex))

    def split(self, rows: Reals) -> list[NDArray[Any]]:
        """The points of each part, in C order. A part that fills whole rows shares their memory."""
        arrays: list[NDArray[Any]] = []
        for columns, shape, is_complex in self.parts:
            part = np.ascontiguousarray(rows[:, columns])
            arrays.append(
                (part.view(np.complex128) if is_complex else part).reshape(len(rows), *shape)
            )
        return arrays

    def join(self, points: Sequence[Any]) -> tuple[Reals, tuple[int, ...]]:
        """The rows for the points of each part, and the leading axes that all parts must share."""
        blocks, lead = [], None
        for given, (columns, shape, is_complex) in zip(points, self.parts, strict=True):
            matrices = given.as_matrix() if hasattr(given, "as_quat") else as_matrices(given)
            array = numbers("points", matrices, may_be_complex=is_complex)
            lead = array.shape[: max(array.ndim - len(shape), 0)] if lead is None else lead
            if array.shape != (*lead, *shape):
                raise wrong_shape("points", array.shape, (*lead, *shape))
            flat = packed(array, np.complex128 if is_complex else np.float64).view(np.float64)
            blocks.append(flat.reshape(math.prod(lead), columns.stop - columns.start))
        return np.hstack(blocks), lead or ()
