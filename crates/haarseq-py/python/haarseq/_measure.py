"""The measures of a shape, from a file or from arrays."""

import os
from collections.abc import Iterable, Mapping, Sequence, Sized
from typing import Any, Literal, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import (
    Method,
    Reals,
    Rng,
    numbers,
    packed,
    real,
    seed,
    text,
    threads,
    whole,
    wrong_shape,
)
from ._reports import Measures, parse

Key: TypeAlias = Literal[
    "volume",
    "surface_area",
    "boundary_area",
    "mean_width",
    "mean_shadow",
    "least_width",
    "greatest_width",
    "least_box",
]


def measure(
    shape: str | os.PathLike[str] | ArrayLike,
    *,
    faces: ArrayLike | Sequence[Sequence[int]] | None = None,
    radii: ArrayLike | Mapping[str, float] | Literal["vdw"] | None = None,
    probe: float | None = None,
    balls: bool = False,
    columns: Iterable[str | int] | None = None,
    frame: SupportsIndex | Literal["all"] | None = None,
    without_water: bool = False,
    only: Key | Iterable[Key] | None = None,
    orders: Iterable[SupportsIndex] | None = None,
    extents: bool = False,
    estimate: bool = False,
    rtol: float | None = None,
    count: SupportsIndex | None = None,
    time_budget: float = 30.0,
    method: Method | None = None,
    rng: Rng = None,
    workers: SupportsIndex = -1,
) -> Measures:
    """The volume, area, mean width, mean shadow and intrinsic volumes of a shape.

    It measures the convex hull, and for a mesh or a union of balls the body itself. Each measure
    is a closed form, or an estimate with a 95% interval.

    Parameters
    ----------
    shape
        The path of a table, mesh, point cloud or molecule, or points of shape ``(count, n)``.
    faces
        With points: triangles of shape ``(m, 3)``, quadrilaterals of shape ``(m, 4)``, or a list
        of polygons. Each lists its corners in order, and counts the points from 0.
    radii
        With points: the radius of the ball at each, or one for all. With a file: radii by
        element, such as ``{"C": 1.7}``, or ``"vdw"`` for the published ones.
    probe
        Add this to every radius, for a gas atom or a solvent.
    balls
        Read a file as a union of balls, with its own radii or else van der Waals radii.
    columns
        A file's coordinates, by name or by position from 1.
    frame, without_water
        The frame or model of a molecule, from 1, or ``"all"`` for every model of an assembly
        together; and whether to leave out its water.
    only, orders
        Compute only these measures, and only these intrinsic volumes.
    extents
        Add the hull's least and greatest width and its bounding box of least volume, in up to
        three dimensions. They are computed only on this request, or if `only` names them.
    estimate
        Sample V_1 to V_(n-1) even where a closed form exists.
    rtol, count
        Stop each estimate at this relative error, 1e-3 by default, or after this many points.
    time_budget
        The seconds for everything. When they end, the error reached is reported.
    method, rng, workers
        As for ``Space.integrate``.

    Warns
    -----
    InputWarning
        If something was assumed or left out, a measure is missing, or a mesh is open.
    AccuracyWarning
        If an estimate missed its tolerance, or is doubtful, or the time ended during the search
        for the least box or for a mesh's cavities.

    Examples
    --------
    >>> import haarseq as hs, itertools
    >>> cube = hs.measure(list(itertools.product([0, 1], repeat=3))).hull
    >>> round(cube.mean_width.value, 12), cube.mean_width.stop
    (1.5, Stop.EXACT)
    """
    if rtol is not None and count is not None:
        raise TypeError("count cannot be given with rtol")
    options: _core.MeasureOptions = {
        "only": None if only is None else [text("only", key) for key in _listed(only)],
        "orders": None if orders is None else [whole("an order", j) for j in _listed(orders)],
        "extents": bool(extents),
        "estimate": bool(estimate),
        "rtol": 1e-3 if rtol is None else real("rtol", rtol),
        "count": None if count is None else whole("count", count),
        "time_budget": real("time_budget", time_budget),
        "method": None if method is None else text("method", method),
        "seed": seed(rng),
        "workers": threads(workers),
    }
    probe = None if probe is None else real("probe", probe)
    if isinstance(shape, str | bytes | os.PathLike):
        if faces is not None:
            raise TypeError("faces go with an array of points, and not with a file")
        all_frames = isinstance(frame, str) and frame == "all"
        reading: _core.Reading = {
            "columns": [] if columns is None else [str(column) for column in _listed(columns)],
            "balls": bool(balls),
            "radii": None if radii is None else _by_element(radii),
            "probe": probe,
            "frame": None if frame is None or all_frames else _frame(frame),
            "all_frames": all_frames,
            "without_water": bool(without_water),
        }
        found = _core.measure_file(os.fsdecode(shape), reading, options)
    else:
        if columns is not None or frame is not None or without_water:
            raise TypeError("columns, frame and without_water are for a file")
        if radii is None and (balls or probe is not None):
            raise TypeError("with an array of points, balls and probe need radii")
        if radii is not None and faces is not None:
            raise TypeError("give either faces or radii")
        points = packed(numbers("points", shape))
        if points.ndim != 2 or (faces is not None and points.shape[1] != 3):
            raise wrong_shape("points", points.shape, ("count", "n" if faces is None else 3))
        polygons = None if faces is None else _polygons(faces, len(points))
        sizes = None if radii is None else _radii(radii, len(points)) + (probe or 0.0)
        found = _core.measure_arrays(points, polygons, sizes, options)
    report: Measures = parse(*found)
    return report


def _listed(values: Any) -> list[Any]:
    """A lone name or number stands for a list of one."""
    return [values] if isinstance(values, str) or not isinstance(values, Iterable) else [*values]


def _by_element(radii: object) -> str:
    if isinstance(radii, Mapping):
        return ",".join(f"{name}={real('a radius', size)!r}" for name, size in radii.items())
    if isinstance(radii, str):
        return radii
    raise TypeError('with a file, radii must be "vdw" or a mapping from elements to radii')


def _frame(frame: SupportsIndex | str) -> int:
    if isinstance(frame, str):
        raise TypeError(f'frame is {frame!r}, and must be an integer or "all"')
    return whole("frame", frame, 1)


def _polygons(faces: Any, count: int) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
    """The corners of all the faces, one face after another, and the number that each has."""
    is_list = isinstance(faces, list | tuple) and all(isinstance(face, Sized) for face in faces)
    if is_list and len({len(face) for face in faces}) > 1:
        lengths: NDArray[Any] = np.array([len(face) for face in faces])
        corners = numbers("faces", [corner for face in faces for corner in face])
    else:
        array = numbers("faces", faces)
        if array.ndim != 2 or array.shape[1] < 3:
            raise wrong_shape("faces", array.shape, ("m", 3), ("m", 4))
        lengths, corners = np.full(len(array), array.shape[1]), array.ravel()
    if corners.ndim != 1 or (lengths < 3).any():
        raise ValueError("each of the faces must be a list of three or more indices")
    starts = np.cumsum(lengths) - lengths
    # No closed mesh has fewer than four faces, and none has a vertex that every face starts with.
    if len(starts) >= 4 and lengths.min() > 3 and (corners[starts] == lengths - 1).all():
        raise ValueError("each of the faces starts with its number of corners, as in VTK: drop it")
    is_index = (corners >= 0) & (corners < min(count, 2**32)) & (corners == np.floor(corners))
    if not is_index.all():
        row = int(np.searchsorted(starts, np.argmin(is_index), "right")) - 1
        face = corners[starts[row] :][: lengths[row]]
        raise ValueError(f"faces[{row}] is {face}, and must be indices from 0 to {count - 1}")
    return packed(corners, np.uint32), packed(lengths, np.uint32)


def _radii(radii: Any, count: int) -> Reals:
    array = numbers("with an array of points, radii", radii)
    if array.shape not in ((), (count,)):
        raise wrong_shape("radii", array.shape, (count,))
    # A probe could hide a negative one from the later check.
    if (array < 0).any():
        raise ValueError(f"a radius is {array.min()}, and must be at least 0")
    return packed(np.broadcast_to(array, count))
