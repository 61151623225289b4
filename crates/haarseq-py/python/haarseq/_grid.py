"""Search grids of rotations, directions and lines in three dimensions."""

from typing import Literal, SupportsIndex, overload

import numpy as np

from . import _core
from ._arguments import Reals, real, threads, whole
from ._region import Centre, region
from ._single import Single
from ._symmetry import Side, Symmetry, group


class WithGrids(Single[np.float64]):
    """The method `grid`, for the families of spaces whose three-dimensional member has grids."""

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
            The finest grid that can be found with at most this many points. Give either this or
            `resolution`.
        resolution
            The covering radius in degrees: nothing is farther than this from a point of the grid,
            or from one of its images under the symmetry.
        symmetry, side
            The object's own point group, as for `sample`.
        around, within
            Cover only the region within `within` degrees of the point `around`: a rotation matrix,
            a SciPy ``Rotation`` or a unit vector. That centre is the grid's first point.
        tilt
            Cover only the rotations ``R`` for which ``R @ z`` is within this many degrees of z. A
            region of either kind needs `resolution`, and takes no symmetry and no weights.
        in_plane
            Make the grid a product of viewing directions ``R[2]`` and equally spaced in-plane
            rotations ``Rz(gamma) @ R``, so that gamma can be searched by FFT. All the rotations of
            one direction come together. It needs `resolution`.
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
        subset = region(self.shape, around, within, tilt)
        if resolution is None and (subset or in_plane):
            raise TypeError("a region or in_plane needs a resolution, in place of count")
        if subset and (weights or in_plane):
            raise TypeError(f"a region's grid has no {'weights' if weights else 'in_plane steps'}")
        options: _core.GridOptions = {
            "count": 0 if count is None else whole("count", count),
            "resolution": None if resolution is None else real("resolution", resolution),
            "symmetry": group(symmetry, side),
            "region": subset,
            "in_plane": bool(in_plane),
            "workers": threads(workers),
        }
        rows, shares = _core.grid(self._native, options)
        points = rows.reshape(-1, *self.shape)
        return (points, shares) if weights else points
