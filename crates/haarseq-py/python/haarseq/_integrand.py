"""Between the user's function of points and the integrator's flat rows and values."""

import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Reals, check_room, numbers, packed, wrong_shape
from ._results import AccuracyWarning, Estimate, Scheme, Stop

if TYPE_CHECKING:
    from ._core import Mean

NAME = "the integrand's values"

# Each copy keeps so many numbers for each real value, and the default seldom takes more copies.
TALLY, USUAL_COPIES = 8, 64


class Integrand:
    """Calls a function on batches. Its first values fix the shape and kind of all."""

    def __init__(
        self, function: Callable[[Reals], ArrayLike], length: int, copies: int | None
    ) -> None:
        self._function = function
        self._length = length
        self._copies = copies or USUAL_COPIES
        self._shape: tuple[int, ...] | None = None
        self._dtype: type[np.generic] = np.float64

    def __call__(self, flat: Reals) -> Reals:
        rows = flat.reshape(-1, self._length)
        values = numbers(NAME, self._function(rows), may_be_complex=True)
        is_complex = values.dtype.kind == "c"
        if self._shape is None:
            if values.shape[:1] != (len(rows),):
                name = f"for a batch of {len(rows)} points, {NAME}"
                raise wrong_shape(name, values.shape, (len(rows),), (len(rows), "..."))
            size = values[0].size * (2 if is_complex else 1)
            check_room(f"the sums of {NAME}", TALLY * self._copies * size)
            self._shape, self._dtype = values.shape[1:], np.complex128 if is_complex else np.float64
        if values.shape != (len(rows), *self._shape):
            raise wrong_shape(NAME, values.shape, (len(rows), *self._shape))
        if is_complex and self._dtype is np.float64:
            raise TypeError(f"{NAME} were real, and then complex: make them complex from the start")
        return packed(values, self._dtype).reshape(-1).view(np.float64)

    def estimate(self, mean: "Mean", *, has_tolerance: bool) -> Estimate[Any]:
        """The result in the shape of the values, with a warning if it falls short."""

        def shaped(flat: Reals) -> Any:
            array = flat.view(self._dtype).reshape(self._shape or ())
            return array if array.ndim else array.item()

        scheme = Scheme(*mean["scheme"]) if mean["scheme"] else None
        stop, points = Stop(mean["stop"]), mean["points"]
        faults = []
        if stop is Stop.TIME or (stop is Stop.POINTS and has_tolerance):
            budget = "time_budget" if stop is Stop.TIME else "point_budget"
            error, size = np.hypot.reduce(mean["error"]), np.hypot.reduce(np.abs(mean["value"]))
            hint = "; a mean of 0 needs atol" if has_tolerance and size <= error else ""
            faults.append(
                f"{budget} ran out after {points} points, with an error of {error:.2g} "
                f"on a value of size {size:.2g}{hint}"
            )
        if mean["doubtful"]:
            faults.append("too few points carry the variance, so the error may be far larger")
        if faults:
            warnings.warn("; ".join(faults), AccuracyWarning, stacklevel=3)
        value, half_width = shaped(mean["value"]), shaped(mean["error"])
        return Estimate(value, half_width, points, stop, mean["doubtful"], scheme)
