"""The arguments ``symmetry`` and ``side``, which every call reads alike."""

from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

from numpy.typing import ArrayLike

from . import _core
from ._arguments import Rotations, as_matrices, numbers, packed, text, wrong_shape

Side: TypeAlias = Literal["left", "right"]
Symmetry: TypeAlias = str | ArrayLike | Rotations | Sequence[Rotations] | None
# A product takes one for each part.
Symmetries: TypeAlias = Symmetry | Sequence[Symmetry]


def group(symmetry: Symmetries, side: Side) -> _core.Symmetry:
    """One symmetry from its name, its matrices, or a SciPy ``Rotation``."""
    if symmetry is None or isinstance(symmetry, str):
        return _core.Symmetry("C1" if symmetry is None else symmetry, text("side", side))
    given: Any = symmetry
    if type(given) is int:
        raise TypeError(f'symmetry must be a name or matrices; write the name as "{given}"')
    if isinstance(given, list | tuple) and any(isinstance(own, str | None) for own in given):
        raise TypeError("symmetry must be a name or matrices; only a Product takes a list of names")
    matrices = numbers("symmetry", as_matrices(given))
    if matrices.shape[1:] != (3, 3):
        raise wrong_shape("symmetry", matrices.shape, ("order", 3, 3))
    return _core.Symmetry(packed(matrices).reshape(-1), text("side", side))


def for_parts(symmetry: Symmetries, parts: int) -> Sequence[Symmetries]:
    """The symmetry of each part of a product."""
    if symmetry is None:
        return [None] * parts
    if not isinstance(symmetry, list | tuple) or len(symmetry) != parts:
        raise ValueError(
            f"the symmetry of a Product must be a list with one for each of its {parts} parts, "
            'such as ["432", None]'
        )
    return symmetry
