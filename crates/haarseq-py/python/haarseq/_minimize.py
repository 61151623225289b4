"""The global minimum of a function on a space."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, SupportsIndex

from numpy.typing import ArrayLike

from . import _core
from ._arguments import Reals, Rng, packed, real, whole
from ._base import Base
from ._function import Function, ran_out, run_options
from ._results import AccuracyWarning, Points, Stop
from ._symmetry import Side, Symmetries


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
        One point, or on a ``Product`` a tuple with one for each part. With a symmetry it may be
        any of the equivalent points.
    value
        The function's value there.
    points
        The number of evaluations.
    stop
        ``Stop.TOLERANCE`` if the search finished and each of the `minima` has converged. That does
        not prove that no point is lower. Otherwise it names the budget that ran out.
        With no budget, ``Stop.POINTS`` means that the last round still found a lower minimum.
    minima
        The best distinct local minima in rising order, so the first is `x`. There are `keep` of
        them, unless fewer were found. If a budget ran out, some may not have converged.
    """

    x: Points
    value: float
    points: int
    stop: Stop
    minima: list[LocalMinimum[Points]]


class Minimizing(Base[Points]):
    """The method `minimize` of every space."""

    def minimize(
        self,
        f: Callable[..., ArrayLike],
        *,
        resolution: float | None = None,
        point_budget: SupportsIndex | None = None,
        time_budget: float | None = None,
        keep: SupportsIndex = 1,
        symmetry: Symmetries = None,
        side: Side = "right",
        check_symmetry: bool = True,
        rng: Rng = None,
        workers: SupportsIndex = -1,
    ) -> Minimum[Points]:
        """The lowest value of `f` on the space, and where it is, without derivatives.

        It evaluates `f` at evenly spread points, and starts a local search from the lowest ones.
        That takes about 1,800 evaluations in up to three dimensions, and 600 more for each further
        one. It takes more if the minimum is at a kink, or if many minima are nearly as low as the
        best. It is a heuristic, and can miss a narrow basin. On a distribution, it searches
        wherever the density is positive.

        Parameters
        ----------
        f
            As for `integrate`, with real values of shape ``(m,)``. It may return ``inf`` for a
            point that is forbidden. NaN is an error.
        resolution
            The width in degrees of the narrowest basin that must not be missed. In d dimensions,
            the number of points grows as ``resolution ** -d``. A cube's side counts as 180 degrees.
        point_budget, time_budget
            The most evaluations, and the seconds after which no more work is started. A generous
            budget makes the search more thorough: each round doubles the evaluations, until four
            in a row have found nothing better.
        keep
            The number of distinct local minima to return in ``minima``.
        symmetry, side, check_symmetry
            As for `integrate`. Only one fundamental zone is searched, and minima that are
            equivalent under the symmetry count as one.
        rng, workers
            As for `sample`. The threads only build points.

        Warns
        -----
        AccuracyWarning
            If a budget cut the search short, or its last round still found a lower minimum.

        Examples
        --------
        >>> import haarseq as hs
        >>> best = hs.Sphere(3).minimize(lambda x: x[:, 2] - 2 * x[:, 2] ** 2, keep=2, rng=0)
        >>> [(round(float(own.x[2]), 9), round(own.value, 9)) for own in best.minima], best.stop
        ([(-1.0, -3.0), (1.0, -1.0)], Stop.TOLERANCE)
        """
        options: _core.MinimizeOptions = {
            **run_options(point_budget, time_budget, check_symmetry, rng, workers),
            "resolution": None if resolution is None else real("resolution", resolution),
            "keep": whole("keep", keep, 1),
        }
        objective, space = Objective(f, self._layout), self._quotient(symmetry, side)
        found = _core.minimize(space, objective, options)

        batch = self._points(found["rows"].reshape(len(found["values"]), self._layout.length))
        each: Any = zip(*batch, strict=True) if isinstance(batch, tuple) else batch
        minima = [LocalMinimum(x, value) for x, value in zip(each, found["values"], strict=True)]
        points, stop = found["points"], Stop(found["stop"])
        if stop in (Stop.POINTS, Stop.TIME):
            cause = ran_out(stop, points)
            if stop is Stop.POINTS and point_budget is None:
                cause = f"with no point_budget, the search ended unfinished after {points} points"
            warnings.warn(f"{cause}, so a lower minimum may exist", AccuracyWarning, stacklevel=2)
        return Minimum(minima[0].x, minima[0].value, points, stop, minima)


class Objective(Function):
    """The function to minimise, which has one real value at each point."""

    BAD_VALUE = "the function is {value} at the point {point}; return +inf to forbid a point"

    def __call__(self, flat: Reals) -> Reals:
        return packed(self._scalars(flat))
