"""What every space can do: points, rules, means and minima."""

import warnings
from collections.abc import Callable
from typing import Any, Generic, Literal, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import (
    Method,
    Reals,
    Rng,
    Rotations,
    as_matrices,
    check_room,
    is_repeatable,
    numbers,
    packed,
    real,
    seed,
    text,
    threads,
    whole,
    wrong_shape,
)
from ._integrand import Integrand, checkpoint_of
from ._minimize import Minimum, Objective
from ._results import Estimate, InputWarning, Points, Rule
from ._symmetry import Side, Symmetries, group
from ._tolerance import Norm, Tolerance
from ._weight import LogWeight


class Space(Generic[Points]):
    """The base of every space. Spaces are immutable, and can be compared, hashed and pickled."""

    def __init__(
        self, name: str, arguments: tuple[object, ...], native: _core.Space | None = None
    ) -> None:
        self._name = name
        self._arguments = arguments
        self._native = native or _core.Space(name)
        # The columns of a row that each part has, its shape, and whether it is complex.
        self._layouts: list[tuple[slice, tuple[int, ...], bool]] = []
        self._length = 0
        for axes, is_complex, length in self._native.layouts():
            start = self._length
            self._length += length
            self._layouts.append((slice(start, self._length), tuple(axes), is_complex))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self._arguments))})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Space) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self._name)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments

    def _parts(self, rows: Reals) -> list[NDArray[Any]]:
        """Each part's points, in C order. Whole rows are not copied."""
        parts: list[NDArray[Any]] = []
        for columns, shape, is_complex in self._layouts:
            part = np.ascontiguousarray(rows[:, columns])
            parts.append(
                (part.view(np.complex128) if is_complex else part).reshape(len(rows), *shape)
            )
        return parts

    def _points(self, rows: Reals) -> Points:
        """The points of these rows, in the form that the user gets."""
        return self._parts(rows)[0]  # type: ignore[return-value]

    def _groups(self, symmetry: Symmetries, side: Side) -> list[_core.Symmetry]:
        """The symmetry of each part."""
        return [group(symmetry, side)]

    def _quotient(self, symmetry: Symmetries, side: Side) -> _core.Space:
        """The native space, with a point and its images under the symmetry as one."""
        if symmetry is None and side == "right":
            return self._native
        return self._native.quotient(self._groups(symmetry, side))

    def sample(
        self,
        count: SupportsIndex,
        *,
        method: Method = "sobol",
        symmetry: Symmetries = None,
        side: Side = "right",
        rng: Rng = None,
        skip: SupportsIndex = 0,
        workers: SupportsIndex = -1,
    ) -> Points:
        """Evenly spread points, to use in place of random ones.

        Parameters
        ----------
        count
            The number of points. A power of 2 suits ``"sobol"`` best.
        method
            ``"sobol"`` and ``"halton"`` are sequences, which can be continued. ``"lattice"`` is
            the most even set of exactly `count` points, and takes longer to build. ``"random"``
            is the baseline, and the others are constructions from the literature.
        symmetry
            The object's own symmetry, which puts the points in one fundamental zone. For
            rotations, directions and lines in three dimensions it is a point group: a name such
            as ``"C3"``, ``"622"`` or ``"m-3m"``, or every element, as matrices or as a SciPy
            ``Rotation``. On rotations only its rotations count. For complex matrices and vectors
            it is ``"phase"``, a global phase. A ``Product`` takes a list with one for each part.
        side
            With ``"right"``, a rotation g and ``g @ k`` count as one for each k in the group. That
            holds if g rotates the object. With ``"left"``, g and ``k @ g`` do.
        rng
            An integer is the seed, and gives the same bits as the command and as Rust. Anything
            else that ``numpy.random.default_rng`` takes draws a seed, and None takes one from
            the system.
        skip
            The index of the first point, to continue a sequence or split it among workers.
            Every part needs the same integer `rng`: a generator draws a new seed at each call.
        workers
            The number of threads, or -1 for all cores. It does not change the points.

        Returns
        -------
        An array with one point along its first axis for each of `count`.

        Notes
        -----
        Never pair up the points of two calls: the pairs are not uniform, and a mean over them
        converges to a wrong value. Sample a ``Product`` instead.

        Examples
        --------
        >>> import haarseq as hs
        >>> whole = hs.Sphere(5).sample(8, rng=1)
        >>> bool((hs.Sphere(5).sample(4, rng=1, skip=4) == whole[4:]).all())
        True
        """
        count, first = whole("count", count, most=None), whole("skip", skip)
        options = text("method", method), seed(rng), first, threads(workers)
        if first and not is_repeatable(rng):
            message = "skip continues no sequence unless rng is the same integer for each part"
            warnings.warn(message, InputWarning, stacklevel=2)
        check_room("the points", count * max(self._length, 1))
        rows = np.empty((count, self._length))
        self._quotient(symmetry, side).sample(rows, *options)
        return self._points(rows)

    def rule(
        self,
        count: SupportsIndex | None = None,
        *,
        degree: SupportsIndex | None = None,
        symmetry: Symmetries = None,
        side: Side = "right",
        rng: Rng = None,
        workers: SupportsIndex = -1,
    ) -> Rule[Points]:
        """The best weighted points for an average, as ``(points, weights)``.

        On a smooth integrand a rule is far more accurate than any points with equal weights.
        Use all of it, and never drop the weights.

        Parameters
        ----------
        count
            At most this many points. Give either this or `degree`.
        degree
            Be exact for polynomials up to this degree in the entries of a point, or for a
            subspace in those of its projector.
        symmetry, side
            As for `sample`. The rule then has one point for each orbit, and is right only for a
            function that has the symmetry.
        rng
            As for `sample`. It rotates the rule at random. A cube's rule cannot be rotated, nor
            can that of directions with a symmetry.
        workers
            As for `sample`.

        Examples
        --------
        >>> import haarseq as hs
        >>> points, weights = hs.Sphere(3).rule(degree=4)
        >>> round(float(weights @ points[:, 2] ** 4), 12)
        0.2
        >>> len(hs.Sphere(3).rule(degree=29, symmetry="m-3m").weights)
        9
        """
        space, own_seed, workers_ = self._quotient(symmetry, side), seed(rng), threads(workers)
        room = 2 * (self._length + 1)  # Rows are made with their weights, and then split.
        if count is not None and degree is None:
            count = whole("count", count, 1, None)
            check_room("the points", count * room)
            native = space.rule(count, own_seed, workers_)
        elif degree is not None and count is None:
            degree = whole("degree", degree, most=2**32 - 1)
            native = space.rule_of_degree(degree, own_seed, workers_)
        else:
            raise TypeError("give either count or degree")
        if (kind := space.fixed_rule()) and native.degree > 0 and rng is not None and own_seed != 0:
            message = f"{kind} is the same for every rng, so that gives no error bar"
            warnings.warn(message, InputWarning, stacklevel=2)
        check_room("the points", native.count * room)
        rows = np.empty((native.count, self._length + 1))
        native.fill(rows, workers_)
        return Rule(self._points(rows), rows[:, -1].copy(), native.degree)

    def log_density(self, *points: ArrayLike | Rotations) -> Reals:
        """The logarithm of the density, against the uniform probability measure.

        So it is 0 on a uniform space. SciPy's ``logpdf`` is against the sphere's area, and is less
        by the logarithm of that area.

        Parameters
        ----------
        points
            As `sample` gives them, or with any other leading axes, or as a SciPy ``Rotation``. A
            ``Product`` takes one argument for each part, so this method can be a ``log_weight``.

        Examples
        --------
        >>> import haarseq as hs
        >>> hs.VonMisesFisher([0, 0, 1], 50).log_density([[0, 0, 1], [1, 0, 0]]).round(4)
        array([  4.6052, -45.3948])
        """
        given: Any = points[0] if len(points) == 1 < len(self._layouts) else points
        if not isinstance(given, tuple) or len(given) != len(self._layouts):
            raise TypeError(f"give an array of points for each of {len(self._layouts)} parts")
        columns, lead = [], None
        for part, (own, shape, is_complex) in zip(given, self._layouts, strict=True):
            matrices = part.as_matrix() if hasattr(part, "as_quat") else as_matrices(part)
            array = numbers("points", matrices, may_be_complex=is_complex)
            lead = array.shape[: max(array.ndim - len(shape), 0)] if lead is None else lead
            if array.shape != (*lead, *shape):
                raise wrong_shape("points", array.shape, (*lead, *shape))
            flat = packed(array, np.complex128 if is_complex else np.float64).view(np.float64)
            columns.append(flat.reshape(-1, own.stop - own.start))
        return self._native.log_density(np.hstack(columns)).reshape(lead or ())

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
            Average under the weight ``exp(log_weight)``, which may be sharply peaked and at any
            scale. It is called as `f` is, and returns shape ``(m,)``. Where it is ``-inf``, `f` is
            not called. The result's ``log_normalizer`` is the logarithm of the weight's own mean,
            with `rtol`, or else `atol`, as its absolute tolerance. On spheres, subspaces and SO(3)
            the weight's modes are sought and the points put there. ``points`` counts the weight's
            evaluations with that search, and may fall a little short of `count`.
        resolution
            With `log_weight`, the width in degrees of the narrowest peak that the search must not
            miss, as for `minimize`. Give it if a narrow peak can hide in a plateau or a wider one.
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
            Use only the points of this method. By default the choice among rules, orbits and
            Sobol points follows the errors that are seen.
        copies
            Fix the number of independent randomisations, from 2 to 4096.
        cost
            ``"expensive"`` (or ``"dear"``) if one evaluation takes a millisecond or more. Better
            points, which take seconds to build, are then tried too, and a tolerance is first
            tried at 32 points and not at 512.
        resume
            An earlier result of the same `f` on this space, also from a pickle. Its evaluations
            are kept, and count towards `count` and `point_budget`.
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
            If a budget ran out first, if the estimate is doubtful, or if the norm hides entries
            whose errors are over ten times `rtol`.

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
            budget = None if point_budget is None else whole("point_budget", point_budget, 2)
        elif rtol is None and atol is None and norm is None and point_budget is None:
            tolerance, budget = None, whole("count", count, 2)
        else:
            raise TypeError("count cannot be given with rtol, atol, norm or point_budget")
        if self._length == 0:
            raise ValueError(f"{self} is one point with no entries, so there is nothing to average")
        options: _core.IntegrateOptions = {
            "tolerance": None if tolerance is None else tolerance.scalars(),
            "is_each": tolerance is not None and tolerance.is_each,
            "point_budget": budget,
            "time_budget": None if time_budget is None else real("time_budget", time_budget),
            "method": None if method is None else text("method", method),
            "copies": None if copies is None else whole("copies", copies),
            "is_expensive": cost != "cheap",
            "check_symmetry": bool(check_symmetry),
            "checkpoint": None if resume is None else checkpoint_of(resume),
            "seed": seed(rng),
            "workers": threads(workers),
        }
        integrand = Integrand(
            f,
            self._parts,
            length=self._length,
            copies=options["copies"],
            tolerance=tolerance,
            earlier=resume,
        )
        space = self._quotient(symmetry, side)
        if log_weight is None:
            return integrand.estimate(_core.integrate(space, integrand, options))
        weight = LogWeight(log_weight, self._parts, self._length)
        degrees = None if resolution is None else real("resolution", resolution)
        bound = 0.0 if tolerance is None else tolerance.for_logarithm()
        found = _core.integrate_weighted(space, integrand, weight, options, degrees, bound)
        return integrand.estimate(*found)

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

        It scans an even set and refines the lowest basins, which takes about 600 evaluations for
        each dimension, counted from three up. It takes more at a kink, and is repeated if many
        minima are nearly as low as the best. It is a heuristic, and can miss a narrow basin.

        Parameters
        ----------
        f
            As for `integrate`, with real values of shape ``(m,)``. It may return ``inf`` for a
            point that is forbidden. NaN is an error.
        resolution
            The width in degrees of the narrowest basin that must not be missed. The scan grows
            as its inverse to the power of the dimension. A side of a cube counts as 180 degrees.
        point_budget, time_budget
            The most evaluations, and the seconds after which no more work is started. A generous
            budget makes the search more thorough: each round doubles the evaluations, until four
            in a row have found nothing better.
        keep
            The number of distinct local minima to return in ``minima``.
        symmetry, side, check_symmetry
            As for `integrate`. Only one fundamental zone is scanned, and minima that are images
            of one another count as one.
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
        budget = None if point_budget is None else whole("point_budget", point_budget, 1)
        options: _core.MinimizeOptions = {
            "resolution": None if resolution is None else real("resolution", resolution),
            "point_budget": budget,
            "time_budget": None if time_budget is None else real("time_budget", time_budget),
            "keep": whole("keep", keep, 1),
            "check_symmetry": bool(check_symmetry),
            "seed": seed(rng),
            "workers": threads(workers),
        }
        objective, space = Objective(f, self._parts, self._length), self._quotient(symmetry, side)
        return objective.result(_core.minimize(space, objective, options), self._points)
