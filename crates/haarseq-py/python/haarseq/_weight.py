"""The user's ``log_weight``, as the native code calls it on flat rows."""

import numpy as np

from ._arguments import Reals, packed
from ._function import Function


class LogWeight(Function):
    """Calls the logarithm of a weight."""

    ARGUMENT, VALUES = "log_weight", "the values of log_weight"

    def __call__(self, flat: Reals) -> Reals:
        values = self._reals(flat)
        if values.dtype.kind == "b":
            # A mask would be read as the weights 1 and e.
            hint = "for a region, use np.where(inside, 0, -np.inf)"
            raise TypeError(f"{self.VALUES} are booleans: {hint}")
        return packed(values)

    def bad_value(self, value: float, row: Reals) -> ValueError:
        """The error for NaN or plus infinity at a point."""
        name, point = "NaN" if np.isnan(value) else value, self._text(row)
        return ValueError(f"log_weight is {name} at the point {point}; -inf marks a weight of 0")
