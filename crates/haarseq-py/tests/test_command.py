"""The package gives the same bits as the command."""

import dataclasses
import io
import json
import typing
from collections.abc import Callable
from pathlib import Path
from typing import Any

import haarseq as hs
import numpy as np
import pytest
from haarseq._arguments import Method
from numpy.typing import NDArray

Command = Callable[..., bytes]

SPACES = {
    "cube:5": hs.Cube(5),
    "sphere:3": hs.Sphere(3),
    "o:5": hs.Orthogonal(5),
    "so:3": hs.SpecialOrthogonal(3),
    "u:3": hs.Unitary(3),
    "su:2": hs.SpecialUnitary(2),
    "stiefel:5,2": hs.Stiefel(5, 2),
    "grassmann:4,2": hs.Grassmann(4, 2),
}
PRODUCT = hs.Product(hs.Sphere(3), hs.Product(hs.Unitary(2), hs.SpecialOrthogonal(3)))


def loaded(command: Command, *arguments: object) -> NDArray[Any]:
    return np.load(io.BytesIO(command(*arguments, "--format", "npy")))


def rows(*parts: NDArray[Any]) -> NDArray[np.float64]:
    return np.hstack([part.reshape(len(part), -1).view(np.float64) for part in parts])


@pytest.mark.parametrize("method", typing.get_args(Method))
@pytest.mark.parametrize("name", SPACES)
def test_samples(command: Command, name: str, method: Method) -> None:
    skip = {} if method == "lattice" else {"skip": 13}
    flags = [word for value in skip.values() for word in ("--skip", value)]
    # The short count stays on the calling thread.
    for count in (37, 200) if method == "lattice" else (37, 30_001):
        expected = loaded(
            command, "sample", name, "-n", count, "--method", method, "--seed", 9, *flags
        )
        for workers in (1, 3):
            points = SPACES[name].sample(count, method=method, rng=9, workers=workers, **skip)
            assert (points.shape, points.dtype) == (expected.shape, expected.dtype)
            assert points.tobytes() == expected.tobytes()


def test_samples_of_large_matrices_and_with_the_largest_seed(command: Command) -> None:
    expected = loaded(
        command, "sample", "o:260", "-n", 19, "--method", "random", "--seed", 2**64 - 1
    )
    points = hs.Orthogonal(260).sample(19, method="random", rng=2**64 - 1, workers=2)
    assert points.tobytes() == expected.tobytes()


@pytest.mark.parametrize("method", ["sobol", "halton", "lattice", "random"])
def test_products(command: Command, method: Method) -> None:
    parts = PRODUCT.sample(50, method=method, rng=2)
    assert [part.shape for part in parts] == [(50, 3), (50, 2, 2), (50, 3, 3)]
    expected = loaded(
        command, "sample", "sphere:3+u:2+so:3", "-n", 50, "--method", method, "--seed", 2
    )
    assert np.array_equal(rows(*parts), expected)


@pytest.mark.parametrize("name", SPACES)
def test_rules(command: Command, name: str) -> None:
    by_count, by_degree = SPACES[name].rule(300, rng=0), SPACES[name].rule(degree=2, rng=0)
    assert np.array_equal(rows(*by_count), loaded(command, "rule", name, "-n", 300))
    assert np.array_equal(rows(*by_degree), loaded(command, "rule", name, "--degree", 2))
    assert by_degree.degree >= 2


@pytest.mark.parametrize(
    ("name", "space"),
    [("so:3", SPACES["so:3"]), ("sphere:3", hs.Sphere(3)), ("grassmann:3,1", hs.Grassmann(3, 1))],
)
def test_grids_and_their_quality(command: Command, tmp_path: Path, name: str, space: Any) -> None:
    points, weights = space.grid(resolution=25, symmetry="T", weights=True)
    file = tmp_path / "grid.npy"
    command("grid", name, "--resolution", 25, "--symmetry", "T", "--weights", "-o", file)
    assert np.array_equal(rows(points, weights), np.load(file))
    expected = json.loads(command("quality", name, file, "--symmetry", "T", "--json"))
    quality = space.quality(points, weights=weights, symmetry="T")
    assert dataclasses.asdict(quality) == expected | {"file": None}
    assert quality.covering_radius_degrees <= 25


def test_measures(command: Command, tmp_path: Path) -> None:
    file = tmp_path / "water.xyz"
    file.write_text("3\nwater\nO 0 0 0\nH 0.76 0.59 0\nH -0.76 0.59 0\n")
    expected = json.loads(
        command("measure", file, "--radii", "H=1.1,O=1.5", "--probe", 1, "--json")
    )
    found = dataclasses.asdict(hs.measure(file, radii={"H": 1.1, "O": 1.5}, probe=1, rng=0))
    for estimate in found["body"].values():
        del estimate["scheme"]
    assert found == expected
