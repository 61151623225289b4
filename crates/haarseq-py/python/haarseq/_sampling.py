"""The calls that give points of a space, and their density."""

import warnings
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import (
    Method,
    Reals,
    Rng,
    Rotations,
    check_room,
    is_repeatable,
    seed,
    text,
    threads,
    whole,
)
from ._base import Base
from ._results import InputWarning, Points, Rule
from ._symmetry import Side, Symmetries


class Sampling(Base[Points]):
    """The methods `sample`, `rule` and `log_density` of every space."""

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
            The symmetry of your object or function. The points then lie in one fundamental zone,
            a part of the space that holds one of each set of equivalent points. For rotations,
            directions and lines in three dimensions it is a point group: a name such as ``"C3"``,
            ``"622"`` or ``"m-3m"``, or all its elements, as matrices or as a SciPy ``Rotation``.
            On rotations, the group's reflections are left out. For complex matrices and vectors
            it is ``"phase"``, which ignores a global phase. A ``Product`` takes a list with one
            symmetry or None for each part. A distribution takes none.
        side
            With ``"right"``, the rotations g and ``g @ k`` are equivalent for each k in the group.
            That is the case if g rotates the object. With ``"left"``, g and ``k @ g`` are
            equivalent. It has no effect on other spaces.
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
        An array of `count` points along its first axis. A ``Product`` gives one for each part.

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
        check_room("the points", count * max(self._layout.length, 1))
        rows = np.empty((count, self._layout.length))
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
        """A quadrature rule for an average over the space, as ``(points, weights)``.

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
            As for `sample`. The rule then keeps one of each set of equivalent points, and is right
            only for a function that has the symmetry.
        rng
            As for `sample`. It rotates the rule randomly, so that several seeds give an error bar.
            That is not possible on a cube, for a distribution, or on directions with a symmetry.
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
        room = 2 * (self._layout.length + 1)  # Rows are made with their weights, and then split.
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
            message = f"{kind} is the same for every rng, so different seeds give no error bar"
            warnings.warn(message, InputWarning, stacklevel=2)
        check_room("the points", native.count * room)
        rows = np.empty((native.count, self._layout.length + 1))
        native.fill(rows, workers_)
        return Rule(self._points(rows), rows[:, -1].copy(), native.degree)

    def log_density(self, *points: ArrayLike | Rotations) -> Reals:
        """The logarithm of the density with respect to the uniform probability measure.

        It is therefore 0 on a uniform space. SciPy's ``logpdf`` is with respect to surface area, so
        it is smaller by the logarithm of the sphere's area.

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
        given: Any = points
        if self._is_product and len(given) == 1 and isinstance(given[0], tuple):
            given = given[0]
        if len(given) != (parts := len(self._layout.parts)):
            raise TypeError(f"give one array of points for each part of the space: it has {parts}")
        rows, shape = self._layout.join(given)
        return self._native.log_density(rows).reshape(shape) if rows.size else np.zeros(shape)
