"""The mean of a function over a space."""

from collections.abc import Callable
from typing import Any, Literal, SupportsIndex

from numpy.typing import ArrayLike

from . import _core
from ._arguments import Method, Rng, real, text, whole
from ._base import Base
from ._function import run_options
from ._integrand import Integrand, LogWeight
from ._results import CHECKPOINT, Estimate, Points
from ._symmetry import Side, Symmetries
from ._tolerance import Norm, Tolerance


class Averaging(Base[Points]):
    """The method `integrate` of every space."""

    def integrate(
        self,
        f: Callable[..., ArrayLike],
        *,
        log_weight: Callable[..., ArrayLike] | None = None,
        resolution: float | None = None,
        rtol: float | None = None,
        atol: ArrayLike | None = None,
        norm: Norm | None = None,
        count: SupportsIndex | None = None,
        point_budget: SupportsIndex | None = None,
        time_budget: float | None = None,
        method: Method | None = None,
        copies: SupportsIndex | None = None,
        cost: Literal["cheap", "expensive", "dear"] = "cheap",
        resume: Estimate[Any] | None = None,
        symmetry: Symmetries = None,
        side: Side = "right",
        check_symmetry: bool = True,
        rng: Rng = None,
        workers: SupportsIndex = -1,
    ) -> Estimate[Any]:
        """The mean of `f` over the space, with a 95% interval, from as few points as it can.

        Parameters
        ----------
        f
            It gets a batch of m points, as `sample` gives them, and returns real or complex
            values of shape ``(m,)`` or ``(m, ...)``. On a ``Product`` it gets one argument for
            each part. It is called on this thread, and its exception ends the call.
        log_weight
            A function g, to get the weighted mean ``mean(f * exp(g)) / mean(exp(g))``. The weight
            may be sharply peaked, and need not be normalised. g is called as `f` is, and returns
            shape ``(m,)``. Where it is ``-inf``, `f` is not called. On spheres, Grassmannians and
            SO(3), a search first finds the weight's peaks, and the points are concentrated there.

            The result's ``log_normalizer`` estimates ``log(mean(exp(g)))``. Its absolute tolerance
            is `rtol`, or `atol` if only that is given. The result's ``points`` is the number of
            evaluations of g, including the search, and may be a little below `count`.
        resolution
            With `log_weight`, the width in degrees of the narrowest peak that the search must not
            miss, as for `minimize`. Give it if a narrow peak may rise from a plateau or from the
            side of a wider peak.
        rtol, atol
            Stop when the Euclidean norm of the errors is at most `rtol` times that of the
            values, or at most `atol`. With neither, `rtol` is 1e-3. A mean of 0 needs `atol`.
        norm
            With ``"each"``, every entry meets `rtol` or `atol` by itself, and `atol` may be an
            array that broadcasts to the shape of a value. Such an array implies ``"each"``.
        count
            Make exactly this many evaluations, in place of a tolerance.
        point_budget
            The most evaluations to spend on a tolerance. The default is ``2**24``.
        time_budget
            The seconds after which no more work is started.
        method
            Use only the points of this method. By default the integrator chooses among quadrature
            rules, orbits of finite groups and Sobol points, by the errors that it observes.
        copies
            Fix the number of independently randomised replicates, from 2 to 4096.
        cost
            Pass ``"expensive"`` if one evaluation takes a millisecond or more. The integrator then
            also tries better points that take seconds to build, and may stop after 32 points
            instead of 512. ``"dear"`` means the same.
        resume
            An earlier result to continue from, which may come from a pickle. It must be of the
            same `f`, space and symmetry, and without `log_weight`. Its evaluations are kept, and
            count towards `count` and `point_budget`.
        symmetry, side
            As for `sample`. A function with this symmetry needs far fewer evaluations.
        check_symmetry
            Compare `f` at a few points and their images, and raise ValueError if they differ by
            clearly more than its own noise.
        rng, workers
            As for `sample`. The threads only build points.

        Warns
        -----
        AccuracyWarning
            If a budget ran out first, if the estimate is doubtful, if it contradicts the one that
            it resumed, or if the norm meets `rtol` although some entries have relative errors of
            over ten times that.

        Examples
        --------
        >>> import haarseq as hs, numpy as np
        >>> mean = hs.Sphere(3).integrate(lambda x: np.exp(x[:, 2]), rtol=1e-9, rng=0)
        >>> bool(abs(mean.value - np.sinh(1)) < 1e-9), mean.stop, mean.scheme.kind
        (True, Stop.TOLERANCE, 'rule')
        >>> rough = hs.Sphere(3).integrate(lambda x: abs(x[:, 2]), rtol=1e-3, rng=0)
        >>> finer = hs.Sphere(3).integrate(lambda x: abs(x[:, 2]), rtol=1e-5, resume=rough)
        >>> finer.points > rough.points
        True
        >>> fall = hs.Sphere(3).integrate(lambda x: 1 - x[:, 2], log_weight=lambda x: 1e6 * x[:, 2])
        >>> round(1e6 * fall.value, 2), round(fall.log_normalizer.value, 1)
        (1.0, 999985.5)
        """
        if log_weight is None and resolution is not None:
            raise TypeError("resolution is for the search of log_weight, which is not given")
        if log_weight is not None and resume is not None:
            raise TypeError("a mean under log_weight cannot be resumed")
        if cost not in ("cheap", "expensive", "dear"):
            raise ValueError(f'cost is {cost!r}, and must be "cheap" or "expensive"')
        if count is None:
            tolerance = Tolerance.parse(rtol, atol, norm)
        elif rtol is None and atol is None and norm is None and point_budget is None:
            tolerance, point_budget = None, whole("count", count, 2)
        else:
            raise TypeError("count cannot be given with rtol, atol, norm or point_budget")
        if self._layout.length == 0:
            raise ValueError(f"{self} is one point with no entries, so there is nothing to average")
        options: _core.IntegrateOptions = {
            **run_options(point_budget, time_budget, check_symmetry, rng, workers, least_points=2),
            "tolerance": None if tolerance is None else tolerance.scalars(),
            "is_each": tolerance is not None and tolerance.is_each,
            "method": None if method is None else text("method", method),
            "copies": None if copies is None else whole("copies", copies),
            "is_expensive": cost != "cheap",
            "checkpoint": None if resume is None else checkpoint_of(resume),
        }
        integrand = Integrand(f, self._layout, options["copies"], tolerance, resume)
        space = self._quotient(symmetry, side)
        if log_weight is None:
            return integrand.estimate(_core.integrate(space, integrand, options))
        weight = LogWeight(log_weight, self._layout)
        degrees = None if resolution is None else real("resolution", resolution)
        bound = 0.0 if tolerance is None else tolerance.for_logarithm()
        found = _core.integrate_weighted(space, integrand, weight, options, degrees, bound)
        return integrand.estimate(*found)


def checkpoint_of(earlier: Estimate[Any]) -> bytes:
    """The integrator's state at the end of the run that gave an estimate."""
    if not isinstance(earlier, Estimate):
        raise TypeError(f"resume must be an Estimate, not {type(earlier).__name__}")
    if earlier.log_normalizer is not None:
        raise ValueError("a mean under log_weight cannot be resumed")
    checkpoint = getattr(earlier, CHECKPOINT, None)
    if not isinstance(checkpoint, bytes):
        raise ValueError("resume must be a result of integrate, from a release after 1.1.0")
    return checkpoint
