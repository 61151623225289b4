"""The user's ``log_weight``, as the native code calls it on flat rows."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Reals, numbers, packed, wrong_shape
from ._function import Function

NAME = "the values of log_weight"


class LogWeight(Function):
    """Calls a function that has one real value at each point."""

    def __init__(
        self,
        function: Callable[..., Any],
        parts: Callable[[Reals], list[NDArray[Any]]],
        length: int,
    ) -> None:
        if not callable(function):
            raise TypeError(f"log_weight must be callable, not {type(function).__name__}")
        super().__init__(function, parts, length)

    def __call__(self, flat: Reals) -> Reals:
        rows = flat.reshape(-1, self._length)
        values = numbers(NAME, self._function(*self._parts(rows)))
        if values.dtype.kind == "b":
            # A mask would be read as the weights 1 and e.
            raise TypeError(f"{NAME} are booleans: for a region, use np.where(inside, 0, -np.inf)")
        if values.shape != (len(rows),):
            name = f"for a batch of {len(rows)} points, {NAME}"
            raise wrong_shape(name, values.shape, (len(rows),))
        return packed(values)

    def bad_value(self, value: float, row: Reals) -> ValueError:
        """The error for NaN or plus infinity at a point."""
        name, point = "NaN" if np.isnan(value) else value, self._text(row)
        return ValueError(f"log_weight is {name} at the point {point}; -inf marks a weight of 0")
