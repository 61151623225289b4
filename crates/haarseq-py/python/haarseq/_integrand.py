"""The integrand and the weight of `integrate`, and the estimate in the shape of their values."""

import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Reals, check_room, numbers, packed, wrong_shape
from ._function import Function, ran_out
from ._layout import Layout
from ._results import CHECKPOINT, LOG_NORMALIZER, AccuracyWarning, Estimate, Scheme, Stop
from ._tolerance import Tolerance

if TYPE_CHECKING:
    from ._core import Mean

# For the check of memory: the integrator keeps this many numbers for each real component of the
# value and each replicate, and a run seldom has more replicates than this.
NUMBERS_PER_REPLICATE = 8
USUAL_REPLICATES = 64

# A warning suggests `log_weight` if the largest value seen is this many times the mean.
PEAK_RATIO = 1000

# A resumed run warns if its value has moved by this many times the sum of the two 95% half-widths.
# Chance does that about once in 50 runs after 2 points, whose interval rests on one difference, so
# the earlier run must have `COMPARABLE_POINTS`. A relative change of `ROUNDING` is always allowed.
DISAGREEMENT = 10
COMPARABLE_POINTS = 16
ROUNDING = 1e-12


class LogWeight(Function):
    """The logarithm of the weight."""

    ARGUMENT = "log_weight"
    VALUES = "the values of log_weight"
    BAD_VALUE = "log_weight is {value} at the point {point}; return -inf for a weight of 0"

    def __call__(self, flat: Reals) -> Reals:
        values = self._scalars(flat)
        if values.dtype.kind == "b":
            # A mask would be read as the weights 1 and e.
            hint = "for a region, use np.where(inside, 0, -np.inf)"
            raise TypeError(f"{self.VALUES} are booleans: {hint}")
        return packed(values)


class Integrand(Function):
    """The function to average. All its values must have one shape, and be real or else complex.

    Its first batch decides both, or else the `earlier` estimate that the run resumes.
    """

    VALUES = "the integrand's values"
    BAD_VALUE = "the integrand is {value} at the point {point}"

    def __init__(
        self,
        function: Callable[..., ArrayLike],
        layout: Layout,
        replicates: int | None,
        tolerance: Tolerance | None,
        earlier: Estimate[Any] | None,
    ) -> None:
        super().__init__(function, layout)
        self._replicates = replicates or USUAL_REPLICATES
        self._tolerance, self._earlier = tolerance, earlier
        self._name = self.VALUES
        self._largest = 0.0
        self._shape: tuple[int, ...] | None = None
        self._dtype: type[np.generic] = np.float64
        if earlier is not None:
            self._name = f"to resume the earlier estimate, {self.VALUES}"
            self._shape = np.shape(earlier.value)
            self._dtype = np.complex128 if np.iscomplexobj(earlier.value) else np.float64

    def __call__(self, flat: Reals) -> Reals:
        count, returned = self._evaluate(flat)
        values = numbers(self.VALUES, returned, may_be_complex=True)
        is_complex = values.dtype.kind == "c"
        if self._shape is None:
            if values.shape[:1] != (count,):
                name = f"for a batch of {count} points, {self.VALUES}"
                raise wrong_shape(name, values.shape, (count,), (count, "..."))
            size = values[0].size * (2 if is_complex else 1)
            check_room(
                f"the sums of {self.VALUES}", NUMBERS_PER_REPLICATE * self._replicates * size
            )
            self._shape, self._dtype = values.shape[1:], np.complex128 if is_complex else np.float64
        if values.shape != (count, *self._shape):
            raise wrong_shape(self._name, values.shape, (count, *self._shape))
        if is_complex and self._dtype is np.float64:
            hint = "make them complex from the start"
            raise TypeError(f"{self.VALUES} were real, and then complex: {hint}")
        flat = packed(values, self._dtype).reshape(-1).view(np.float64)
        self._largest = max(self._largest, flat.max(initial=0.0), -flat.min(initial=0.0))
        return flat

    def absolute_tolerances(self) -> Reals | None:
        """The absolute tolerance of each entry, or None until the shape of a value is known."""
        if self._tolerance is None or self._shape is None:
            return None
        return packed(self._tolerance.absolutes(self._shape)).reshape(-1)

    def estimate(
        self, mean: "Mean", log: tuple[float, float] | None = None, has_searched: bool = False
    ) -> Estimate[Any]:
        """The result in the shape of the values, with a warning if it is less accurate than asked.

        With a weight, `log` is the value and error of ``log_normalizer``, and `has_searched` says
        whether this space allowed a search for the weight's peaks.
        """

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
            error, size = np.hypot.reduce(mean["error"]), np.hypot.reduce(np.abs(mean["value"]))
            hint = tolerance and tolerance.may_be_zero(estimate)
            is_peaked |= not hint and self._largest > PEAK_RATIO * size
            faults.append(
                f"{ran_out(stop, points)}, with an error of {error:.2g} "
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
                "on this space the points are not moved onto the weight's peaks: that needs a "
                "Sphere, a Grassmann or SpecialOrthogonal(3), in up to 200 dimensions (in place of "
                "a distribution, use its uniform space, and add its log_density to log_weight)"
            )
        if tolerance and (hidden := tolerance.hidden_errors(estimate)):
            faults.append(hidden)
        if self._earlier is not None and disagree(self._earlier, estimate):
            faults.append(
                "the value is far outside the interval of the estimate that it resumed: either f "
                "has changed, and the result mixes two functions, or that run missed a feature"
            )
        if faults:
            warnings.warn("; ".join(faults), AccuracyWarning, stacklevel=3)
        return estimate


def disagree(earlier: Estimate[Any], later: Estimate[Any]) -> bool:
    """Whether two estimates of one mean are much farther apart than their errors allow."""

    def norm(values: Any) -> float:
        return float(np.hypot.reduce(np.abs(np.ravel(values)), initial=0.0))

    allowed = DISAGREEMENT * (norm(earlier.error) + norm(later.error)) + ROUNDING * norm(
        later.value
    )
    is_comparable = earlier.points >= COMPARABLE_POINTS and not earlier.doubtful
    return is_comparable and norm(later.value - earlier.value) > allowed
