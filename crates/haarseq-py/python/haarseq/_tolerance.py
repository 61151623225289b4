"""The tolerance of ``integrate``, and what to tell a user whose estimate falls short of it."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Reals, numbers, packed, real
from ._results import Estimate, Stop

Norm: TypeAlias = Literal["euclidean", "each"]

# An entry is clearly not zero if it is this many times its error, and is reported if its error is
# this many times the relative tolerance.
CLEAR, POOR = 3, 10


@dataclass(frozen=True)
class Tolerance:
    """Bounds on the norm of the errors, or on each entry's. `absolute` may then be an array."""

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
        """The absolute bound on the logarithm of a mean weight."""
        return self.relative or float(self.absolute.min())

    def absolutes(self, shape: tuple[int, ...]) -> Reals:
        """The absolute bound of each entry of a value."""
        try:
            return np.broadcast_to(self.absolute, shape)
        except ValueError:
            found = self.absolute.shape
            raise ValueError(f"atol has the shape {found}, and a value has {shape}") from None

    def may_be_zero(self, estimate: Estimate[Any]) -> bool:
        """Whether a mean that the interval cannot tell from 0 has no absolute bound."""
        size, error = np.abs(estimate.value), np.abs(estimate.error)
        if not self.is_each:
            size, error = np.hypot.reduce(size, axis=None), np.hypot.reduce(error, axis=None)
        # A doubtful estimate near 0 has more likely missed a peak.
        return not estimate.doubtful and bool(np.any((size <= error) & (self.absolute == 0)))

    def poor_entries(self, estimate: Estimate[Any]) -> str | None:
        """A warning if the norm has hidden entries that are known far worse than `relative`."""
        if self.is_each or self.relative == 0 or estimate.stop is not Stop.TOLERANCE:
            return None
        size, error = np.abs(np.ravel(estimate.value)), np.abs(np.ravel(estimate.error))
        is_poor = (error > POOR * self.relative * size) & (error > self.absolute)
        is_poor &= size > CLEAR * error
        if not is_poor.any():
            return None
        worst = np.max(error[is_poor] / size[is_poor])
        return (
            f"rtol is met in the norm, but {is_poor.sum()} of {size.size} entries have relative "
            f'errors of up to {worst:.2g}: pass norm="each" to meet it in every entry, or atol to '
            "say which errors are too small to matter"
        )
