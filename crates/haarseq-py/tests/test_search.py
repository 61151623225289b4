"""Minima, grids of regions and a shape's extents, against closed forms and SciPy."""

import pickle
from typing import Any

import haarseq as hs
import numpy as np
import pytest
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

Array = NDArray[Any]
SO3, SPHERE = hs.SpecialOrthogonal(3), hs.Sphere(3)


def test_the_nearest_matrices_of_both_components_and_of_a_product() -> None:
    a = np.random.default_rng(0).normal(size=(4, 4))
    singular = np.linalg.svd(a, compute_uv=False)
    best = hs.Orthogonal(4).minimize(lambda q: (q * a).sum(axis=(1, 2)), keep=3, rng=0)
    expected = [-singular.sum(), 2 * singular[-1] - singular.sum()]
    assert [own.value for own in best.minima] == pytest.approx(expected, abs=1e-10)
    assert pickle.loads(pickle.dumps(best)).value == best.value

    pair = hs.Product(hs.Unitary(2), SPHERE)
    found = pair.minimize(lambda u, x: abs(u - 1j * np.eye(2)).sum(axis=(1, 2)) + x[:, 1], rng=0)
    assert np.allclose(found.x[0], 1j * np.eye(2), atol=1e-6)
    assert np.allclose(found.x[1], [0, -1, 0], atol=1e-4)


@pytest.mark.parametrize(
    ("space", "symmetry"), [(SO3, "C1"), (SO3, "O"), (SPHERE, "C1"), (SPHERE, "mmm")]
)
def test_the_scan_for_a_resolution_meets_every_ball_that_wide(space: Any, symmetry: str) -> None:
    batches = []

    def f(points: Array) -> Array:
        batches.append(points.copy())
        return (points**4).reshape(len(points), -1).sum(axis=1)

    degrees = 24 if space is SO3 else 4
    space.minimize(f, resolution=degrees, symmetry=symmetry, check_symmetry=False, rng=0)
    assert space.quality(batches[0], symmetry=symmetry).covering_radius_degrees < degrees / 2


def test_bad_values_and_short_budgets_are_reported() -> None:
    with pytest.raises(ValueError, match=r"NaN at the point \["):
        SPHERE.minimize(lambda x: np.where(x[:, 2] > 0.9, np.nan, 0))
    with pytest.raises(ValueError, match="infinite at all"):
        SPHERE.minimize(lambda x: np.full(len(x), np.inf))
    with pytest.raises(ValueError, match="shape"):
        SPHERE.minimize(lambda x: x)
    with pytest.raises(ZeroDivisionError):
        SPHERE.minimize(lambda x: len(x) // 0)
    with pytest.warns(hs.AccuracyWarning, match="point_budget ran out"):
        assert SPHERE.minimize(lambda x: x[:, 0], point_budget=50).stop is hs.Stop.POINTS


def test_a_ball_has_its_resolution_on_its_edge_too() -> None:
    centre = Rotation.random(None, 1)
    grid = SO3.grid(resolution=0.01, around=centre, within=0.04)
    assert np.allclose(grid, SO3.grid(resolution=0.01, around=centre.as_matrix(), within=0.04))
    own = (centre.inv() * Rotation.from_matrix(grid)).as_rotvec(degrees=True)
    probes = 0.04 * SPHERE.sample(2000, method="random", rng=0)
    farthest = np.linalg.norm(probes[:, None] - own, axis=2).min(axis=1).max()
    radius = SO3.quality(grid, around=centre, within=0.04).covering_radius_degrees
    assert radius is not None
    assert 0.005 < farthest <= radius <= 0.01


def test_a_cone_a_cap_and_views() -> None:
    cone = SO3.grid(resolution=12, tilt=25)
    assert cone[:, 2, 2].min() >= np.cos(np.radians(25))
    quality = SO3.quality(cone, tilt=25)
    assert 11 < (quality.covering_radius_degrees or 0) <= 12
    assert (quality.discrepancy, quality.random_discrepancy, quality.ratio) == (None, None, None)
    cap = hs.Grassmann(3, 1).grid(resolution=2, around=[0, 1, 0], within=9)
    assert abs(cap[:, 1, 0]).min() >= np.cos(np.radians(9))

    grid, weights = SO3.grid(resolution=26, in_plane=True, weights=True)
    steps = np.count_nonzero(np.isclose(grid[:, 2] @ grid[0, 2], 1))
    views = grid.reshape(-1, steps, 3, 3)
    step = Rotation.from_euler("z", 2 * np.pi / steps).as_matrix()
    assert np.allclose(step @ views, np.roll(views, -1, axis=1))
    assert steps > 9
    assert weights.sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"around": np.eye(3)}, TypeError, "together"),
        ({"around": np.eye(3), "within": 5, "tilt": 5}, TypeError, "either"),
        ({"around": np.eye(3), "within": 0}, ValueError, "above 0"),
        ({"around": -np.eye(3), "within": 5}, ValueError, "determinant"),
        ({"around": [0, 0, 0, 1], "within": 5}, ValueError, "shape"),
        ({"tilt": 5, "symmetry": "C2"}, ValueError, "with a symmetry"),
    ],
)
def test_bad_regions(options: dict[str, Any], error: type[Exception], cause: str) -> None:
    with pytest.raises(error, match=cause):
        SO3.grid(resolution=5, **options)
    with pytest.raises(error, match=cause):
        SO3.quality([np.eye(3)], **options)


def test_the_extents_of_a_rotated_rectangle() -> None:
    rotation = Rotation.random(None, 2)
    corners = rotation.apply([[0, 0, 0], [4, 0, 0], [0, 3, 0], [4, 3, 0], [1, 1, 0]])
    hull = hs.measure(corners, only=["least_width", "greatest_width", "least_box"]).hull
    assert hull is not None
    least, greatest, box = hull.least_width, hull.greatest_width, hull.least_box
    assert least is not None
    assert greatest is not None
    assert box is not None
    assert [least.value, greatest.value, *box.extents] == pytest.approx([0, 5, 4, 3, 0])
    assert np.allclose(abs(np.array(box.axes) @ rotation.as_matrix()), np.eye(3))
