"""Pickles that releases really wrote, by `stored/write.py`. Those files never change."""

import pickle
import pickletools
from pathlib import Path
from typing import Any

import haarseq as hs
import numpy as np
import pytest
from stored.write import contents

FILES = sorted(Path(__file__).with_name("stored").glob("*.pickle"))
STORED = {
    f"{path.stem} {name}": pair
    for path in FILES
    for name, pair in pickle.loads(path.read_bytes()).items()
}


def load(name: str) -> Any:
    return pickle.loads(STORED[name][0])


def assert_holds(found: Any, stored: Any) -> None:
    """Checks that every stored value is found. A field that was added since must be None."""
    if isinstance(stored, dict):
        assert stored.keys() <= found.keys()
        for key in found:
            assert_holds(found[key], stored.get(key))
    elif isinstance(stored, list):
        for pair in zip(found, stored, strict=True):
            assert_holds(*pair)
    else:
        assert found == stored


@pytest.mark.parametrize("name", STORED)
def test_a_stored_object_is_whole_and_can_be_stored_again(name: str) -> None:
    item, again = load(name), pickle.loads(pickle.dumps(load(name)))
    assert_holds(contents(item), STORED[name][1])
    assert (contents(again), repr(again), str(again)) == (contents(item), repr(item), str(item))


def test_the_files_have_every_public_class_and_no_private_module() -> None:
    words = {word for data, _ in STORED.values() for _, word, _ in pickletools.genops(data)}
    assert set(hs.__all__) - words == {"AccuracyWarning", "InputWarning", "Space", "measure"}
    assert not any(b"haarseq._" in data for data, _ in STORED.values())


def test_objects_of_1_1_equal_new_ones_and_take_the_new_calls() -> None:
    sphere = load("1.1.0 sphere")
    assert {sphere, load("1.1.0 product").parts[0], hs.Sphere(3)} == {hs.Sphere(3)}
    assert sphere.minimize(lambda x: x[:, 0], rng=0).value == pytest.approx(-1)
    assert load("1.1.0 mesh").hull.volume == hs.Estimate(pytest.approx(1 / 6), 0, 0, hs.Stop.EXACT)


def test_an_estimate_is_resumed_if_its_release_kept_a_checkpoint() -> None:
    sizes = []

    def kink(points: np.ndarray) -> np.ndarray:
        sizes.append(len(points))
        return abs(points[:, 0])

    finer = hs.Sphere(3).integrate(kink, resume=load("1.2.0 estimate"), rng=0)
    assert finer.points == 40 + sum(sizes)
    assert abs(finer.value - 0.5) < 1e-3
    with pytest.raises(ValueError, match=r"a release after 1\.1\.0"):
        hs.Sphere(3).integrate(kink, resume=load("1.1.0 estimate"))


def test_a_radial_distribution_keeps_its_density() -> None:
    points = hs.Sphere(3).sample(50, rng=0)
    expected = 5 * points[:, 2] - np.log(np.sinh(5) / 5)
    assert load("1.2.0 radial").log_density(points) == pytest.approx(expected, abs=1e-9)
    with pytest.raises(ValueError, match="a later release"):
        hs.Radial([0, 1]).__setstate__((2, b""))
