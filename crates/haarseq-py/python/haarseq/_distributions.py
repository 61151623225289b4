"""Distributions of directions and rotations. Each is a space whose measure is not uniform."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Reals, Rotations, as_matrices, numbers, packed, real, wrong_shape
from ._space import Space

# The version of the table in a pickle of `Radial`. Format 1 is little-endian doubles: for each
# interval of the angle, its upper end and then the log density at its interpolation nodes. A change
# to the table needs a new version, and a conversion from each older one in `__setstate__`.
TABLE_FORMAT = 1


def frozen(array: Reals) -> tuple[Any, ...]:
    """The entries as nested tuples, which can be compared, hashed and pickled."""
    return tuple(array.tolist() if array.ndim == 1 else map(frozen, array))


class Distribution(Space[Reals]):
    """A space whose points follow a distribution. They come from inverse transform sampling."""

    def __init__(self, family: str, n: int, values: Reals, arguments: tuple[object, ...]) -> None:
        super().__init__(family, arguments, _core.distribution(family, n, values.reshape(-1)))

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of one point."""
        return self._layout.parts[0].shape


class Exponential(Distribution):
    """A distribution with the density ``exp(g) / mean(exp(g))`` for some function g."""

    @property
    def log_normalizer(self) -> float:
        """The logarithm of the uniform mean of the exponential in this class's density."""
        return self._native.log_normalizer()


class VonMisesFisher(Exponential):
    """Unit vectors with the density proportional to ``exp(kappa * mu @ x)``, in any dimension.

    Parameters
    ----------
    mu
        The mean direction, with two or more coordinates and any length but 0.
    kappa
        The concentration, from 0. The peak is about ``1 / sqrt(kappa)`` radians wide.

    Examples
    --------
    >>> import haarseq as hs
    >>> aligned = hs.VonMisesFisher([0, 0, 1], 20)
    >>> round(float(aligned.sample(1024, rng=0)[:, 2].mean()), 3)
    0.95
    """

    def __init__(self, mu: ArrayLike, kappa: float) -> None:
        mean, kappa = packed(numbers("mu", mu)), real("the concentration kappa", kappa)
        if mean.ndim != 1 or not mean.size:
            raise wrong_shape("mu", mean.shape, ("n",))
        super().__init__("vmf", len(mean), np.append(kappa, mean), (frozen(mean), kappa))


class Bingham(Exponential):
    """Unit vectors with 2, 3 or 4 coordinates, and the density proportional to ``exp(x @ A @ x)``.

    Parameters
    ----------
    A
        A symmetric matrix. The mode is along the eigenvector of its largest eigenvalue. In more
        dimensions, use ``Sphere.integrate`` with ``log_weight``.

    Examples
    --------
    >>> import haarseq as hs, numpy as np
    >>> points, weights = hs.Bingham(np.diag([0, 0, -500])).rule(degree=2)
    >>> round(float(weights @ points[:, 2] ** 2), 12)
    0.001
    """

    def __init__(self, A: ArrayLike) -> None:
        matrix = packed(numbers("A", A))
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            raise wrong_shape("A", matrix.shape, ("n", "n"))
        super().__init__("bingham", len(matrix), matrix, (frozen(matrix),))


class MatrixFisher(Exponential):
    """Rotations of shape ``(3, 3)``, with the density proportional to ``exp(trace(F.T @ R))``.

    Parameters
    ----------
    F
        A matrix of any rank and determinant. ``kappa * C`` gives a peak about the rotation C, and
        ``kappa * np.outer(a, b)`` a fibre texture, in which ``R @ b`` is near a.

    Examples
    --------
    >>> import haarseq as hs, numpy as np
    >>> texture = hs.MatrixFisher(50 * np.eye(3))
    >>> round(texture.integrate(lambda r: np.trace(r, axis1=1, axis2=2), rng=0).value, 2)
    2.97
    """

    def __init__(self, F: ArrayLike) -> None:
        matrix = packed(numbers("F", F))
        if matrix.shape != (3, 3):
            raise wrong_shape("F", matrix.shape, (3, 3))
        super().__init__("fisher", 3, matrix, (frozen(matrix),))


class Radial(Distribution):
    """Directions or rotations whose density depends only on the angle from a centre.

    Parameters
    ----------
    centre
        A direction of any length but 0, or a rotation as a matrix or a SciPy ``Rotation``. Four
        numbers are a direction in four dimensions, and not a quaternion.
    density
        It gets an array of angles in **radians**, and returns the density **with respect to the
        uniform measure**, which need not be normalised. A constant, which is the default, is
        therefore uniform on the space and not in the angle. It may have jumps and integrable
        singularities. Only a table of its values is kept, so the space can be pickled even if the
        function cannot.
    within
        The largest angle, in **degrees**. The default is 180.

    Examples
    --------
    >>> import haarseq as hs, numpy as np
    >>> cap = hs.Radial([0, 0, 1], within=60)
    >>> round(float(cap.log_density([0, 0, 1])), 9) == round(float(np.log(4)), 9)
    True
    >>> hs.Radial(np.eye(3), lambda angle: np.exp(-50 * angle**2)).sample(8, rng=0).shape
    (8, 3, 3)
    """

    def __init__(
        self,
        centre: ArrayLike | Rotations,
        density: Callable[[Reals], ArrayLike] | None = None,
        within: float | None = None,
    ) -> None:
        point = packed(numbers("centre", as_matrices(centre)))
        if hasattr(centre, "as_quat") and len(point) == 1:
            point = point[0]
        if point.ndim != 1 and point.shape != (3, 3):
            raise wrong_shape("centre", point.shape, ("n",), (3, 3))
        if density is not None and not callable(density):
            raise TypeError(f"density must be callable, not {type(density).__name__}")
        degrees = 180.0 if within is None else real("within", within)

        def batch(angles: Reals) -> Reals:
            values = numbers("the density's values", 1 if density is None else density(angles))
            if values.shape not in (angles.shape, ()):
                raise wrong_shape("the density's values", values.shape, angles.shape)
            return packed(np.broadcast_to(values, angles.shape))

        self._arguments = (frozen(point), None, degrees)
        table = _core.radial_table(point.reshape(-1).tolist(), point.ndim == 2, degrees, batch)
        self.__setstate__((TABLE_FORMAT, table.astype("<f8").tobytes()))

    def __setstate__(self, state: tuple[int, bytes]) -> None:
        if state[0] != TABLE_FORMAT:
            raise ValueError("this Radial was pickled by a later release of haarseq")
        self._state, table, point = state, state[1], np.array(self._arguments[0])
        values = np.append(point, np.frombuffer(table, "<f8"))
        family = "rotation" if point.ndim == 2 else "direction"
        super().__init__(family, len(point), values, self._arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments, self._state

    def __repr__(self) -> str:
        return f"<Radial about {self._arguments[0]}, within {self._arguments[2]} degrees>"
