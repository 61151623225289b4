"""Between the user's function of points and the integrator's flat rows and values."""

import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Reals, check_room, numbers, packed, wrong_shape
from ._function import Function
from ._results import LOG_NORMALIZER, AccuracyWarning, Estimate, Scheme, Stop
from ._tolerance import Tolerance

if TYPE_CHECKING:
    from ._core import Mean

NAME = "the integrand's values"

# Each set of points keeps so many numbers for each real value, and a run seldom has more sets.
TALLY, USUAL_SETS = 8, 64

# A function has a narrow peak if its largest value is this many times its mean.
PEAKED = 1000

# The attribute of an estimate that holds its checkpoint. It is no field, so that `repr`, `asdict`
# and comparisons leave it out, and a pickle keeps it.
CHECKPOINT = "_checkpoint"


def checkpoint_of(earlier: Estimate[Any]) -> bytes:
    """The summaries of the sets that an estimate was made from."""
    if not isinstance(earlier, Estimate):
        raise TypeError(f"resume must be an Estimate, not {type(earlier).__name__}")
    if earlier.log_normalizer is not None:
        raise ValueError("a mean under log_weight cannot be resumed")
    checkpoint = getattr(earlier, CHECKPOINT, None)
    if not isinstance(checkpoint, bytes):
        raise ValueError("resume must be a result of integrate, from a release after 1.1.0")
    return checkpoint


class Integrand(Function):
    """Calls a function on batches. Its first values fix the shape and kind of all, unless an
    earlier estimate has."""

    def __init__(
        self,
        function: Callable[..., ArrayLike],
        parts: Callable[[Reals], list[NDArray[Any]]],
        *,
        length: int,
        copies: int | None,
        tolerance: Tolerance | None,
        earlier: Estimate[Any] | None,
    ) -> None:
        super().__init__(function, parts, length)
        self._sets = copies or USUAL_SETS
        self._tolerance = tolerance
        self._name = NAME
        self._largest = 0.0
        self._shape: tuple[int, ...] | None = None
        self._dtype: type[np.generic] = np.float64
        if earlier is not None:
            self._name = f"to resume the earlier estimate, {NAME}"
            self._shape = np.shape(earlier.value)
            self._dtype = np.complex128 if np.iscomplexobj(earlier.value) else np.float64

    def __call__(self, flat: Reals) -> Reals:
        rows = flat.reshape(-1, self._length)
        values = numbers(NAME, self._function(*self._parts(rows)), may_be_complex=True)
        is_complex = values.dtype.kind == "c"
        if self._shape is None:
            if values.shape[:1] != (len(rows),):
                name = f"for a batch of {len(rows)} points, {NAME}"
                raise wrong_shape(name, values.shape, (len(rows),), (len(rows), "..."))
            size = values[0].size * (2 if is_complex else 1)
            check_room(f"the sums of {NAME}", TALLY * self._sets * size)
            self._shape, self._dtype = values.shape[1:], np.complex128 if is_complex else np.float64
        if values.shape != (len(rows), *self._shape):
            raise wrong_shape(self._name, values.shape, (len(rows), *self._shape))
        if is_complex and self._dtype is np.float64:
            raise TypeError(f"{NAME} were real, and then complex: make them complex from the start")
        flat = packed(values, self._dtype).reshape(-1).view(np.float64)
        self._largest = max(self._largest, flat.max(initial=0.0), -flat.min(initial=0.0))
        return flat

    def absolute_tolerances(self) -> Reals | None:
        """Each entry's, once the shape of a value is known."""
        if self._tolerance is None or self._shape is None:
            return None
        return packed(self._tolerance.absolutes(self._shape)).reshape(-1)

    def not_finite(self, value: float, row: Reals) -> ValueError:
        """The error for NaN or infinity at a point."""
        name, point = "NaN" if np.isnan(value) else value, self._text(row)
        return ValueError(f"the integrand is {name} at the point {point}")

    def estimate(
        self, mean: "Mean", log: tuple[float, float] | None = None, has_searched: bool = False
    ) -> Estimate[Any]:
        """The result in the shape of the values, with a warning if it falls short. Under a weight,
        `log` is the logarithm of its mean with the error."""

        def shaped(flat: Reals) -> Any:
            array = flat.view(self._dtype).reshape(self._shape or ())
            return array if array.ndim else array.item()

        scheme = Scheme(*mean["scheme"]) if mean["scheme"] else None
        stop, points, tolerance = Stop(mean["stop"]), mean["points"], self._tolerance
        value, half_width = shaped(mean["value"]), shaped(mean["error"])
        estimate = Estimate(value, half_width, points, stop, mean["doubtful"], scheme)
        if log is None:
            object.__setattr__(estimate, CHECKPOINT, mean["checkpoint"])
        else:
            normalizer = Estimate(*log, points, stop, mean["doubtful"], scheme)
            object.__setattr__(estimate, LOG_NORMALIZER, normalizer)

        faults, is_peaked = [], mean["doubtful"]
        if stop is Stop.TIME or (stop is Stop.POINTS and tolerance):
            budget = "time_budget" if stop is Stop.TIME else "point_budget"
            error, size = np.hypot.reduce(mean["error"]), np.hypot.reduce(np.abs(mean["value"]))
            hint = tolerance and tolerance.may_be_zero(estimate)
            is_peaked |= not hint and self._largest > PEAKED * size
            faults.append(
                f"{budget} ran out after {points} points, with an error of {error:.2g} "
                f"on a value of size {size:.2g}"
                + (f", and of {log[1]:.2g} on log_normalizer" if log else "")
                + ("; a mean of 0 needs atol" if hint else "")
            )
        if mean["doubtful"] and has_searched:
            faults.append("a peak is not resolved, so the error may be far larger")
        elif mean["doubtful"]:
            faults.append("too few points carry the variance, so the error may be far larger")
        if log is None and is_peaked:
            faults.append("if f has a narrow peak as a factor, pass its logarithm as log_weight")
        elif log and faults and not has_searched:
            faults.append(
                "on this space the points are not moved onto the weight's peaks: that takes a "
                "Sphere, a Grassmann or SpecialOrthogonal(3), in up to 200 dimensions"
            )
        if tolerance and (poor := tolerance.poor_entries(estimate)):
            faults.append(poor)
        if faults:
            warnings.warn("; ".join(faults), AccuracyWarning, stacklevel=3)
        return estimate
