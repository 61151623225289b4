"""The results of ``measure`` and ``quality``, whose attributes are the command's JSON keys."""

import warnings
from dataclasses import dataclass, fields
from typing import Any

from ._results import AccuracyWarning, Estimate, InputWarning, Stop


@dataclass(frozen=True)
class Width:
    """The distance between two parallel planes that enclose a shape: a Feret diameter.

    Attributes
    ----------
    value
        The distance, which is exact but for rounding.
    direction
        The planes' unit normal.
    """

    value: float
    direction: list[float]


@dataclass(frozen=True)
class Box:
    """The bounding box of least volume. A flat shape has that of least area.

    Attributes
    ----------
    axes
        The directions of its edges, one in each row. They make a rotation matrix.
    extents
        Its length along each axis, from the longest to the shortest.
    centre, volume
        Its centre, and the product of the extents.
    is_exact
        Whether it is proved to be the least. It is false only if the time ended first.
    """

    axes: list[list[float]]
    extents: list[float]
    centre: list[float]
    volume: float
    is_exact: bool


@dataclass(frozen=True)
class Hull:
    """The measures of the convex hull. One that is missing, or was not asked for, is None.

    Attributes
    ----------
    vertices
        The number of vertices, unless the hull was given up.
    rank
        The dimension that the points span.
    intrinsic_volumes
        V_0 to V_n.
    volume, surface_area
        V_n, and twice V_(n-1).
    mean_width, mean_shadow
        The mean size of a projection onto a line, and onto a hyperplane.
    least_width, greatest_width, least_box
        The extents, if they were asked for.
    """

    vertices: int | None
    rank: int | None
    intrinsic_volumes: list[Estimate[float] | None]
    volume: Estimate[float] | None
    surface_area: Estimate[float] | None
    mean_width: Estimate[float] | None
    mean_shadow: Estimate[float] | None
    # Pickles of release 1.1.0 lack these fields, and get the defaults.
    least_width: Width | None = None
    greatest_width: Width | None = None
    least_box: Box | None = None


@dataclass(frozen=True)
class Body:
    """The measures of a mesh or a union of balls itself. One that was not asked for is None.

    Attributes
    ----------
    volume
        The enclosed volume, in which overlap counts once. An open mesh has none.
    surface_area
        The sum of the triangles' areas, or the area of the balls' union.
    boundary_area
        The area of the solid's boundary, without buried faces. An open mesh has none.
    mean_shadow
        The mean size of a projection onto a hyperplane.
    """

    volume: Estimate[float] | None
    surface_area: Estimate[float] | None
    boundary_area: Estimate[float] | None
    mean_shadow: Estimate[float] | None


@dataclass(frozen=True)
class Column:
    """A column of a file: its `position` from 1, and its `name` if it has one."""

    position: int
    name: str | None


@dataclass(frozen=True)
class Radii:
    """Where the radii of a file's balls came from.

    Attributes
    ----------
    column
        The file's own radius column, if that was used.
    van_der_waals, given
        The published radii that were used, and the caller's, by element.
    probe
        What was added to each.
    """

    column: Column | None
    van_der_waals: dict[str, float]
    given: dict[str, float]
    probe: float


@dataclass(frozen=True)
class Measures:
    """The result of ``measure``.

    Attributes
    ----------
    file
        The path, or None for arrays.
    dimension, count
        The number of coordinates of a point, and the number of points or balls.
    columns, radii
        What was taken from the file.
    hull
        The convex hull. None for balls.
    body
        The mesh or the union of balls. None for a point set.
    warnings
        The text of each warning that was raised.
    water_left_out
        The number of atoms that `without_water` left out, or None if it was not given.
    """

    file: str | None
    dimension: int
    count: int
    columns: list[Column]
    radii: Radii | None
    hull: Hull | None
    body: Body | None
    warnings: list[str]
    # Pickles of release 1.1.0 lack this field, and get the default.
    water_left_out: int | None = None


@dataclass(frozen=True)
class Quality:
    """How evenly points cover a space. Distances are Euclidean, between the points' entries.

    Attributes
    ----------
    file
        None, since the points came as an array.
    space, symmetry, weighted
        What was measured. The space is named as for the command, such as ``"so:3"``.
    count, count_in_file
        The number of points that were compared in pairs, and the number given.
    discrepancy, random_discrepancy, ratio
        The kernel discrepancy, its root mean square for as many random points, and the first
        over the second. A ratio below 1 is more even than random. All three are None with a
        `region`.
    separation, separation_degrees
        The least distance between two points, and the same as an angle where there is one.
    covering_radius, covering_radius_degrees
        The farthest that anything is from the points, in spaces of up to four dimensions.
    covering_radius_is_exact
        Whether it is exact. Otherwise it is a lower bound, from a search.
    covering_count
        The number of points that the covering radius is of.
    warnings
        The text of each warning that was raised.
    symmetry_axes, symmetry_side
        A description of the group's axes, and on rotations the side on which it multiplies. Both
        are None without a symmetry.
    region
        A description of the region over which the covering radius was taken, or None.
    """

    file: str | None
    space: str
    symmetry: str
    weighted: bool
    count: int
    count_in_file: int
    # They are None only with a region. `Any` spares all other callers a check for None.
    discrepancy: float | Any
    random_discrepancy: float | Any
    ratio: float | None
    separation: float | None
    separation_degrees: float | None
    covering_radius: float | None
    covering_radius_degrees: float | None
    covering_radius_is_exact: bool
    covering_count: int
    warnings: list[str]
    # Pickles of release 1.1.0 lack these fields, and get the defaults.
    symmetry_axes: str | None = None
    symmetry_side: str | None = None
    region: str | None = None


def parse(text: str, inaccurate: list[str]) -> Any:
    """A report from the command's JSON, after raising its warnings at the user's call.

    Those in `inaccurate` are about the estimates, and the others are about the input.
    """
    import json  # Few programs need it, and it would be a tenth of the time to import us.

    kinds: list[type[Any]] = [Body, Box, Column, Hull, Measures, Quality, Radii, Width]
    by_keys = {frozenset(field.name for field in fields(kind)): kind for kind in kinds}

    def build(entries: dict[str, Any]) -> Any:
        if "stop" in entries and "error" in entries:
            entries["stop"] = Stop(entries["stop"])
            return Estimate(**entries)
        return by_keys.get(frozenset(entries), dict)(**entries)

    report = json.loads(text, object_hook=build)
    for line in report.warnings:
        warnings.warn(line, AccuracyWarning if line in inaccurate else InputWarning, stacklevel=3)
    return report
