"""The user's function of points, as the native code calls it on flat rows."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Reals, numbers, wrong_shape


class Function:
    """A function of batches. Their rows have one length, and `parts` turns them into points."""

    # What errors call the function, and its values.
    ARGUMENT, VALUES = "f", "the function's values"

    def __init__(
        self,
        function: Callable[..., Any],
        parts: Callable[[Reals], list[NDArray[Any]]],
        length: int,
    ) -> None:
        if not callable(function):
            raise TypeError(f"{self.ARGUMENT} must be callable, not {type(function).__name__}")
        self._function, self._parts, self._length = function, parts, length

    def _reals(self, flat: Reals) -> NDArray[Any]:
        """The values of a function that has one real value at each point."""
        rows = flat.reshape(-1, self._length)
        values = numbers(self.VALUES, self._function(*self._parts(rows)))
        if values.shape != (len(rows),):
            name = f"for a batch of {len(rows)} points, {self.VALUES}"
            raise wrong_shape(name, values.shape, (len(rows),))
        return values

    def _text(self, row: Reals) -> str:
        """A point with all its digits, for an error to name."""
        parts = self._parts(row[None])
        texts = (np.array2string(part[0], separator=", ", floatmode="unique") for part in parts)
        return " and ".join(texts)

    def false_symmetry(self, rows: Sequence[Reals], values: Sequence[float]) -> ValueError:
        """The error for different values at a point and at its image."""
        point, image = map(self._text, rows)
        return ValueError(
            f"the function does not have the symmetry: it is {values[0]} at the point {point}, "
            f"and {values[1]} at its image {image}; check the group's axes and side, or pass "
            "check_symmetry=False"
        )
