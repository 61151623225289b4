"""The uniform spaces that are not products, and the evenness of points in them."""

from collections.abc import Sequence
from typing import Any, SupportsIndex, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import Rotations, as_matrices, numbers, packed, threads, whole, wrong_shape
from ._region import Centre, region
from ._reports import Quality, parse
from ._space import Space
from ._symmetry import Side, Symmetry, group

Entry = TypeVar("Entry", bound=np.generic)


class Single(Space[NDArray[Entry]]):
    """A uniform space that is not a product."""

    def __init__(self, family: str, **sizes: SupportsIndex) -> None:
        checked = tuple(whole(name, size, most=2**32 - 1) for name, size in sizes.items())
        super().__init__(f"{family}:{','.join(map(str, checked))}", checked)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of one point."""
        return self._layout.parts[0].shape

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
            Take the covering radius over this region only, which is given as for `grid`. The
            discrepancy is defined for the whole space, so the result then has none.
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
        _, shape, is_complex = self._layout.parts[0]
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
