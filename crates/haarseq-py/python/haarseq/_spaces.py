"""The spaces. Each has the uniform (Haar) measure, with total mass 1."""

from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from ._grid import WithGrids
from ._single import Single
from ._space import Space
from ._spectrum import WithSpectra


class Cube(Single[np.float64]):
    """The unit cube in `d` dimensions.

    It also serves as a torus, and `quality` measures distances as if its opposite faces touched.
    Each coordinate is then an angle in turns, from 0 to 1. Multiply it by 2π for radians.
    """

    def __init__(self, d: SupportsIndex) -> None:
        super().__init__("cube", d=d)


class Sphere(WithSpectra):
    """Unit vectors with `n` coordinates. ``Sphere(3)`` is the ordinary sphere."""

    def __init__(self, n: SupportsIndex) -> None:
        super().__init__("sphere", n=n)


class ComplexSphere(Single[np.complex128]):
    """Unit vectors with `n` complex coordinates: the pure states of a quantum system."""

    def __init__(self, n: SupportsIndex) -> None:
        super().__init__("csphere", n=n)


class Orthogonal(Single[np.float64]):
    """O(n): orthogonal matrices of shape ``(n, n)``, with either determinant."""

    def __init__(self, n: SupportsIndex) -> None:
        super().__init__("o", n=n)


class SpecialOrthogonal(WithGrids):
    """SO(n): rotation matrices of shape ``(n, n)``."""

    def __init__(self, n: SupportsIndex) -> None:
        super().__init__("so", n=n)


class Unitary(Single[np.complex128]):
    """U(n): complex unitary matrices of shape ``(n, n)``."""

    def __init__(self, n: SupportsIndex) -> None:
        super().__init__("u", n=n)


class SpecialUnitary(Single[np.complex128]):
    """SU(n): unitary matrices of shape ``(n, n)`` and determinant 1."""

    def __init__(self, n: SupportsIndex) -> None:
        super().__init__("su", n=n)


class Stiefel(Single[np.float64]):
    """Frames: matrices of shape ``(n, k)`` with orthonormal columns."""

    def __init__(self, n: SupportsIndex, k: SupportsIndex) -> None:
        super().__init__("stiefel", n=n, k=k)


class Grassmann(WithSpectra):
    """Subspaces of dimension `k`, each as an orthonormal basis of shape ``(n, k)``.

    The basis is not uniform among the bases of its subspace, so an integrand must depend on the
    subspace alone. If it needs the basis, use ``Stiefel``.
    """

    def __init__(self, n: SupportsIndex, k: SupportsIndex) -> None:
        super().__init__("grassmann", n=n, k=k)


class Product(Space[tuple[NDArray[Any], ...]]):
    """Several spaces at once, such as a rotation and a direction, evenly spread as a whole.

    Its points are a tuple with an array for each part, and an integrand gets one argument for
    each. A product among the parts stands for its own parts.

    Examples
    --------
    >>> import haarseq as hs
    >>> pairs = hs.Product(hs.SpecialOrthogonal(3), hs.Sphere(3))
    >>> rotations, directions = pairs.sample(100, rng=0)
    >>> round(pairs.integrate(lambda r, u: (r[:, 0] * u).sum(axis=1) ** 2, rng=0).value, 2)
    0.33
    """

    _is_product = True

    def __init__(self, *parts: Space[Any]) -> None:
        if not parts or not all(isinstance(part, Space) for part in parts):
            raise TypeError("Product takes one or more spaces, each as an argument of its own")
        nested = (part.parts if isinstance(part, Product) else [part] for part in parts)
        self._spaces = tuple(space for spaces in nested for space in spaces)
        native = self._spaces[0]._native.times([space._native for space in self._spaces[1:]])
        super().__init__("+".join(space._name for space in self._spaces), self._spaces, native)

    @property
    def parts(self) -> tuple[Space[Any], ...]:
        """The spaces, in order."""
        return self._spaces
