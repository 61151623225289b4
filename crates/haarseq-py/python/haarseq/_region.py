"""The arguments ``around``, ``within`` and ``tilt``, which ``grid`` and ``quality`` read alike."""

from typing import TypeAlias

from numpy.typing import ArrayLike

from ._arguments import Rotations, as_matrices, numbers, real, wrong_shape

Centre: TypeAlias = ArrayLike | Rotations | None


def region(
    shape: tuple[int, ...], around: Centre, within: float | None, tilt: float | None
) -> tuple[list[float] | None, float] | None:
    """The region as ``(centre, within)`` or ``(None, tilt)``. `shape` is that of a point."""
    if around is None and within is None:
        return None if tilt is None else (None, real("tilt", tilt))
    if tilt is not None:
        raise TypeError("give either around and within, or tilt")
    if around is None or within is None:
        raise TypeError("give around and within together")
    centre = numbers("around", as_matrices(around))
    # A SciPy rotation has become a batch of one, and a line's one column may be a plain vector.
    if centre.squeeze().shape != tuple(size for size in shape if size != 1):
        raise wrong_shape("around", centre.shape, shape)
    return centre.astype(float).ravel().tolist(), real("within", within)
