"""The result of ``minimize``, and the way from the user's function to the search's flat rows."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic

import numpy as np

from ._arguments import Reals, packed
from ._function import Function
from ._results import AccuracyWarning, Points, Stop

if TYPE_CHECKING:
    from ._core import Minima


@dataclass(frozen=True, eq=False)
class LocalMinimum(Generic[Points]):
    """A point `x` at the bottom of a basin, and the function's `value` there."""

    x: Points
    value: float


@dataclass(frozen=True, eq=False)
class Minimum(Generic[Points]):
    """The lowest point that ``minimize`` has found, and the next best.

    Attributes
    ----------
    x
        One point, or on a ``Product`` one for each part. With a symmetry it may be any of its
        images.
    value
        The function's value there.
    points
        The number of evaluations.
    stop
        ``Stop.TOLERANCE`` if the search ran its course and each of the `minima` has converged.
        That does not prove that none is lower. Otherwise it is the budget that cut it short.
        With no budget, ``Stop.POINTS`` means that the last round still found a lower minimum.
    minima
        The best distinct local minima, from the lowest, which is `x`. There are `keep` of them,
        unless fewer were found. If a budget has cut the search short, some may still be on their
        way down.
    """

    x: Points
    value: float
    points: int
    stop: Stop
    minima: list[LocalMinimum[Points]]


class Objective(Function):
    """Calls a function that has one real value at each point."""

    def __call__(self, flat: Reals) -> Reals:
        return packed(self._reals(flat))

    def bad_value(self, value: float, row: Reals) -> ValueError:
        """The error for NaN or minus infinity at a point."""
        name, point = "NaN" if np.isnan(value) else value, self._text(row)
        return ValueError(f"the function is {name} at the point {point}; +inf forbids a point")

    def result(self, found: "Minima", points: Callable[[Reals], Any]) -> Minimum[Any]:
        """The minima in the form that `points` gives, with a warning if a budget ended first."""
        batch, stop = points(found["rows"].reshape(-1, self._length)), Stop(found["stop"])
        each = zip(*batch, strict=True) if isinstance(batch, tuple) else batch
        minima = [LocalMinimum(x, value) for x, value in zip(each, found["values"], strict=True)]
        if stop is not Stop.TOLERANCE:
            budget = "time_budget" if stop is Stop.TIME else "point_budget"
            message = (
                f"the search was cut short after {found['points']} points, and may have missed a "
                f"lower minimum; give it a larger {budget}"
            )
            warnings.warn(message, AccuracyWarning, stacklevel=3)
        return Minimum(minima[0].x, minima[0].value, found["points"], stop, minima)
