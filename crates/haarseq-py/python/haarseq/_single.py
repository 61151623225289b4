"""What a space of one part can also do: judge points, and in three dimensions make grids."""

from collections.abc import Sequence
from typing import Any, Literal, SupportsIndex, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import (
    Reals,
    Rotations,
    as_matrices,
    numbers,
    packed,
    real,
    threads,
    whole,
    wrong_shape,
)
from ._region import Centre, region
from ._reports import Quality, parse
from ._space import Space
from ._symmetry import Side, Symmetry, group

Entry = TypeVar("Entry", bound=np.generic)


class Single(Space[NDArray[Entry]]):
    """A space that is no product."""

    def __init__(self, family: str, **sizes: SupportsIndex) -> None:
        checked = tuple(whole(name, size, most=2**32 - 1) for name, size in sizes.items())
        super().__init__(f"{family}:{','.join(map(str, checked))}", checked)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of one point."""
        return self._layouts[0][1]

    def quality(
        self,
        points: ArrayLike | Rotations | Sequence[Rotations],
        *,
        scalar_first: bool | None = None,
        weights: ArrayLike | None = None,
        symmetry: Symmetry = None,
        side: Side = "right",
        around: Centre = None,
        within: float | None = None,
        tilt: float | None = None,
        count: SupportsIndex | None = None,
        workers: SupportsIndex = -1,
    ) -> Quality:
        """How evenly anyone's points cover the space. The time grows as their number squared.

        Parameters
        ----------
        points
            As `sample` gives them. Rotations in three dimensions may also be quaternions, or a
            SciPy ``Rotation``. Points that were rounded to a few decimals are put back on the
            space, with a warning.
        scalar_first
            True for quaternions (w, x, y, z), and False for SciPy's (x, y, z, w). The default is
            the latter. The order matters only with a symmetry or a region, and a warning then says
            if the points leave it in doubt.
        weights
            One for each point, at any scale. Only the discrepancy depends on them.
        symmetry, side
            In a space that has grids, let each point stand for its images under this point group,
            which is given as for `sample`.
        around, within, tilt
            Take the covering radius over this region only, which is given as for `grid`.
        count
            Measure only this many of the first points. By default it is all of them, up to
            about a minute's work.
        workers
            As for `sample`.

        Examples
        --------
        >>> import haarseq as hs
        >>> round(hs.Sphere(3).quality([[0, 0, 1]], symmetry="O").covering_radius_degrees, 4)
        54.7356
        """
        _, shape, is_complex = self._layouts[0]
        array = numbers("points", as_matrices(points), may_be_complex=is_complex)
        shapes: list[list[int | str]] = [["count", *shape]]
        if self._name == "so:3":
            shapes.append(["count", 4])
        elif shape[1:] == (1,):
            shapes.append(["count", shape[0]])
        if ["count", *array.shape[1:]] not in shapes:
            raise wrong_shape("points", array.shape, *shapes)
        quaternions = self._name == "so:3" and array.ndim == 2
        if scalar_first and not quaternions:
            raise TypeError("scalar_first is for quaternions, of shape (count, 4)")
        if weights is not None:
            weights = packed(numbers("weights", weights))
            if weights.shape != (len(array),):
                raise wrong_shape("weights", weights.shape, (len(array),))
        rows: NDArray[Any] = packed(array, np.complex128 if is_complex else np.float64)
        options: _core.QualityOptions = {
            "quaternions": quaternions,
            "scalar_first": None if scalar_first is None else bool(scalar_first),
            "weights": weights,
            "symmetry": group(symmetry, side),
            "region": region(shape, around, within, tilt),
            "count": None if count is None else whole("count", count, 1),
            "workers": threads(workers),
        }
        report: Quality = parse(
            _core.quality(self._name, rows.ravel().view(np.float64), options), []
        )
        return report


class Searchable(Single[np.float64]):
    """A family of spaces of which one has grids."""

    @overload
    def grid(
        self,
        count: SupportsIndex | None = None,
        *,
        resolution: float | None = None,
        symmetry: Symmetry = None,
        side: Side = "right",
        around: Centre = None,
        within: float | None = None,
        tilt: float | None = None,
        in_plane: bool = False,
        weights: Literal[False] = False,
        workers: SupportsIndex = -1,
    ) -> Reals: ...

    @overload
    def grid(
        self,
        count: SupportsIndex | None = None,
        *,
        resolution: float | None = None,
        symmetry: Symmetry = None,
        side: Side = "right",
        around: Centre = None,
        within: float | None = None,
        tilt: float | None = None,
        in_plane: bool = False,
        weights: Literal[True],
        workers: SupportsIndex = -1,
    ) -> tuple[Reals, Reals]: ...

    def grid(
        self,
        count: SupportsIndex | None = None,
        *,
        resolution: float | None = None,
        symmetry: Symmetry = None,
        side: Side = "right",
        around: Centre = None,
        within: float | None = None,
        tilt: float | None = None,
        in_plane: bool = False,
        weights: bool = False,
        workers: SupportsIndex = -1,
    ) -> Reals | tuple[Reals, Reals]:
        """A search grid of ``SpecialOrthogonal(3)``, ``Sphere(3)`` or ``Grassmann(3, 1)``.

        The points lie in one fundamental zone, and are the same on every machine. A fine grid
        takes seconds to minutes, so keep it.

        Parameters
        ----------
        count
            At most this many points, as fine as can be found. Give either this or `resolution`.
        resolution
            Nothing is farther than this many degrees from a point or one of its images.
        symmetry, side
            The object's own point group, as for `sample`.
        around, within
            Cover only what is within so many degrees of one point: a rotation matrix, a SciPy
            ``Rotation`` or a unit vector. That centre is the first point.
        tilt
            Cover only the rotations ``R`` for which ``R @ z`` is within so many degrees of z. A
            region of either kind needs `resolution`, and takes no symmetry and no weights.
        in_plane
            Give each view, ``R[2]``, the same equal steps of ``Rz(gamma) @ R``, for a search of
            gamma by FFT. The points come a view at a time. It needs `resolution`.
        weights
            Return ``(points, weights)``, with each point's share of the space.
        workers
            The most threads to use, as for `sample`. It does not change the grid.

        Examples
        --------
        >>> import haarseq as hs
        >>> so3 = hs.SpecialOrthogonal(3)
        >>> grid = so3.grid(resolution=20, symmetry="O")
        >>> so3.quality(grid, symmetry="O").covering_radius_degrees <= 20
        True
        >>> local = so3.grid(resolution=1, around=grid[3], within=5)
        >>> so3.quality(local, around=grid[3], within=5).covering_radius_degrees <= 1
        True
        """
        if (count is None) == (resolution is None):
            raise TypeError("give either count or resolution")
        part = region(self.shape, around, within, tilt)
        if resolution is None and (part or in_plane):
            raise TypeError("a region or in_plane needs a resolution, in place of count")
        if part and (weights or in_plane):
            raise TypeError(f"a region's grid has no {'weights' if weights else 'in_plane steps'}")
        options: _core.GridOptions = {
            "count": 0 if count is None else whole("count", count),
            "resolution": None if resolution is None else real("resolution", resolution),
            "symmetry": group(symmetry, side),
            "region": part,
            "in_plane": bool(in_plane),
            "workers": threads(workers),
        }
        rows, shares = _core.grid(self._native, options)
        points = rows.reshape(-1, *self.shape)
        return (points, shares) if weights else points
