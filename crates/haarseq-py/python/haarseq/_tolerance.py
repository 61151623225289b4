"""The tolerance of `integrate` and `spectrum`, and the reasons why a result may miss it."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Reals, numbers, packed, real
from ._results import Estimate, Stop

Norm: TypeAlias = Literal["euclidean", "each"]

# A warning names the entries whose relative error is over `EXCESS` times `rtol`. It leaves out
# those that are under `SIGNIFICANCE` times their error, since their true value may be 0.
EXCESS = 10
SIGNIFICANCE = 3


@dataclass(frozen=True)
class Tolerance:
    """A bound on the norm of the errors, or if `is_each` on the error of every entry.

    Only in the second case may `absolute` be an array.
    """

    absolute: Reals
    relative: float
    is_each: bool

    @classmethod
    def parse(cls, rtol: float | None, atol: ArrayLike | None, norm: Norm | None) -> "Tolerance":
        if norm not in (None, "euclidean", "each"):
            raise ValueError(f'norm is {norm!r}, and must be "euclidean" or "each"')
        given: Any = 0.0 if atol is None else atol
        if np.ndim(given) == 0:
            absolute = np.asarray(real("atol", given))
        elif norm == "euclidean":
            raise ValueError('an array as atol is a bound on each entry, so norm must be "each"')
        else:
            absolute = packed(numbers("atol", given))
            if not (np.isfinite(absolute) & (absolute >= 0)).all():
                raise ValueError("every entry of atol must be finite and at least 0")
        relative = (1e-3 if atol is None else 0.0) if rtol is None else real("rtol", rtol)
        is_each = norm == "each" or absolute.ndim > 0
        loosest = np.maximum(absolute, relative)
        if is_each and not (np.isfinite(loosest) & (loosest > 0)).all():
            raise ValueError("each entry needs rtol or its atol to be positive, and both finite")
        return cls(absolute, relative, is_each)

    def scalars(self) -> tuple[float, float]:
        """The largest absolute bound and the relative one."""
        return float(self.absolute.max(initial=0.0)), self.relative

    def for_logarithm(self) -> float:
        """The absolute tolerance of ``log_normalizer``, which is a relative one on the weight."""
        return self.relative or float(self.absolute.min())

    def absolutes(self, shape: tuple[int, ...]) -> Reals:
        """The absolute bound of each entry of a value."""
        try:
            return np.broadcast_to(self.absolute, shape)
        except ValueError:
            found = self.absolute.shape
            raise ValueError(f"atol has the shape {found}, and a value has {shape}") from None

    def may_be_zero(self, estimate: Estimate[Any]) -> bool:
        """Whether the mean may be 0 and has only a relative tolerance, which it can never meet."""
        size, error = np.abs(estimate.value), np.abs(estimate.error)
        if not self.is_each:
            size, error = np.hypot.reduce(size, axis=None), np.hypot.reduce(error, axis=None)
        # A doubtful estimate near 0 has more likely missed a peak.
        return not estimate.doubtful and bool(np.any((size <= error) & (self.absolute == 0)))

    def hidden_errors(self, estimate: Estimate[Any]) -> str | None:
        """A warning if the norm meets `relative` although some entries are far from doing so."""
        if self.is_each or self.relative == 0 or estimate.stop is not Stop.TOLERANCE:
            return None
        size, error = np.abs(np.ravel(estimate.value)), np.abs(np.ravel(estimate.error))
        is_poor = (error > EXCESS * self.relative * size) & (error > self.absolute)
        is_poor &= size > SIGNIFICANCE * error
        if not is_poor.any():
            return None
        worst = np.max(error[is_poor] / size[is_poor])
        return (
            f"rtol is met in the norm, but {is_poor.sum()} of {size.size} entries have relative "
            f'errors of up to {worst:.2g}: pass norm="each" to meet it in every entry, or atol to '
            "say which errors are too small to matter"
        )
