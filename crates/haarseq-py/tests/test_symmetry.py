"""Symmetries by name and as matrices, on either side, against SciPy's groups."""

from collections.abc import Callable
from typing import Any

import haarseq as hs
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

S2, SO3 = hs.Sphere(3), hs.SpecialOrthogonal(3)


def farthest(grid: np.ndarray, images: Callable[[np.ndarray], np.ndarray]) -> float:
    """The largest angle from some random rotations to the images of a grid, in degrees."""
    probes, points = Rotation.random(2000, rng=0).as_quat(), Rotation.from_matrix(images(grid))
    return np.degrees(2 * np.arccos(np.abs(probes @ points.as_quat().T).max(axis=1).min()))


@pytest.mark.parametrize("name", ["C3", "D4", "T", "I"])
def test_a_grid_covers_with_a_group_in_any_axes_on_its_own_side(name: str) -> None:
    frame = Rotation.random(rng=1)
    group = frame * Rotation.create_group(name) * frame.inv()
    matrices = group.as_matrix()

    def left(grid: np.ndarray) -> np.ndarray:
        return (matrices[:, None] @ grid).reshape(-1, 3, 3)

    def right(grid: np.ndarray) -> np.ndarray:
        return (grid @ matrices[:, None]).reshape(-1, 3, 3)

    grid = SO3.grid(resolution=20, symmetry=matrices.round(5), side="left")
    assert farthest(grid, left) <= 20.01 < farthest(grid, right)
    assert farthest(SO3.grid(resolution=20, symmetry=group), right) <= 20
    quality = SO3.quality(grid, symmetry=group, side="left")
    assert (quality.symmetry, quality.symmetry_side) == (name, "left")
    assert 19 < quality.covering_radius_degrees <= 20.01


def test_every_call_takes_a_symmetry() -> None:
    def cubic(x: np.ndarray) -> np.ndarray:
        return (x**4).sum(axis=1)

    assert (S2.sample(100, symmetry="mmm", rng=0) >= 0).all()
    points, weights = S2.rule(degree=29, symmetry="m-3m")
    assert len(weights) <= 10
    assert weights @ cubic(points) == pytest.approx(0.6, abs=1e-14)
    rough = S2.integrate(cubic, symmetry="m-3m", rng=0)
    assert rough.points < 50
    assert S2.integrate(cubic, symmetry="m-3m", rtol=1e-9, resume=rough).value == pytest.approx(0.6)
    with pytest.raises(ValueError, match="another space"):
        S2.integrate(cubic, resume=rough)
    best = S2.minimize(cubic, symmetry="m-3m", keep=3, rng=0)
    assert [own.value for own in best.minima] == pytest.approx([1 / 3])

    pairs = hs.Product(SO3, S2)
    mean = pairs.integrate(lambda r, u: cubic(r[:, 0]) * u[:, 2] ** 2, symmetry=["O", None], rng=0)
    assert abs(mean.value - 0.2) <= mean.error < 2e-4


def test_complex_vectors_and_their_phase() -> None:
    states = hs.ComplexSphere(4)
    points = states.sample(256, rng=0)
    assert (points.shape, points.dtype) == ((256, 4), np.complex128)
    with pytest.warns(hs.InputWarning, match="rounded"):
        assert states.quality(points.round(3)).ratio < 1
    points, weights = states.rule(degree=4, symmetry="phase")
    assert len(weights) == 20
    assert weights @ np.abs(points[:, 0]) ** 4 == pytest.approx(0.1, abs=1e-14)


@pytest.mark.parametrize("call", [SO3.integrate, SO3.minimize])
def test_a_false_symmetry_shows_its_pair_unless_the_check_is_off(call: Callable[..., Any]) -> None:
    def rows(r: np.ndarray) -> np.ndarray:
        return (r[:, 0] ** 4).sum(axis=1)

    with pytest.raises(
        ValueError, match=r"(?s)at the point \[\[.*at its image \[\[.*check_symmetry"
    ):
        call(rows, symmetry="432", side="left", rng=0)
    assert call(rows, symmetry="432", side="left", check_symmetry=False, rng=0).value > 0


def test_an_offset_hides_no_false_symmetry_from_a_search() -> None:
    with pytest.raises(ValueError, match="does not have the symmetry"):
        SO3.minimize(lambda r: 1e-5 * r[:, 0, 0] - 1000, symmetry="432", rng=0)
    rounded = SO3.minimize(
        lambda r: (r.astype(np.float32) ** 4).sum(axis=(1, 2)) + 1000, symmetry="432", rng=0
    )
    assert rounded.value < 1001.5


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: S2.sample(1, symmetry=432), TypeError, 'as "432"'),
        (lambda: S2.sample(1, symmetry=np.eye(4)), ValueError, r"\(order, 3, 3\)"),
        (lambda: S2.sample(1, symmetry=np.empty((0, 3, 3))), ValueError, "0 matrices"),
        (lambda: S2.sample(1, symmetry=np.full((1, 3, 3), np.nan)), ValueError, "not orthogonal"),
        (lambda: S2.sample(1, symmetry=Rotation.create_group("O")[:5]), ValueError, "no group"),
        (lambda: SO3.sample(1, side="up"), ValueError, "left or right"),
        (lambda: SO3.grid(5, symmetry="phase"), ValueError, "no phase"),
        (lambda: hs.Sphere(4).rule(5, symmetry="C2"), ValueError, "is for so:3"),
        (lambda: hs.Product(S2, S2).sample(1, symmetry="mm"), ValueError, "each of its 2 parts"),
    ],
)
def test_a_bad_symmetry_names_its_cause(
    call: Callable[[], object], kind: type[Exception], cause: str
) -> None:
    with pytest.raises(kind, match=cause):
        call()
