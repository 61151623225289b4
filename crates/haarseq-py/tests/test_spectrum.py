"""`spectrum`: its forms of lines, its warnings and its errors."""

import pickle
from collections.abc import Callable
from typing import Any

import haarseq as hs
import numpy as np
import pytest
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation
from scipy.stats import norm

S2 = hs.Sphere(3)
EDGES = np.linspace(0, 1, 11)
AXIAL = np.diff(np.sqrt(EDGES))


def axial(u: NDArray[np.float64]) -> NDArray[np.float64]:
    return u[:, 2] ** 2


def kink(u: NDArray[np.float64]) -> NDArray[np.float64]:
    return abs(abs(u[:, 2]) - 0.4)


def assert_close(spectrum: hs.Spectrum, truth: NDArray[np.float64]) -> None:
    assert spectrum.stop is hs.Stop.TOLERANCE
    assert np.linalg.norm(spectrum.value - truth) < 1e-3 * np.linalg.norm(truth)


@pytest.mark.parametrize(
    ("f", "factor"),
    [
        (axial, 1),
        (lambda u: u**2, 3),
        (lambda u: (axial(u), 2), 2),
        (lambda u: (u**2, [1, 2, -0.5]), 2.5),
        (lambda u: (np.c_[axial(u), axial(u)].astype(np.float32), u[:, :1] ** 0), 2),
    ],
)
def test_forms_of_lines(f: Callable[..., Any], factor: float) -> None:
    spectrum = S2.spectrum(f, EDGES, symmetry="mmm", rng=0)
    assert_close(spectrum, factor * AXIAL)
    assert spectrum.value.sum() + spectrum.outside == pytest.approx(factor, abs=1e-12)


def test_intensities_and_the_mass_outside() -> None:
    spectrum = S2.spectrum(lambda u: (u[:, 2], axial(u)), [-0.5, 0, 0.2, 0.8])
    assert_close(spectrum, np.diff(spectrum.edges**3) / 6)
    assert abs(spectrum.below.value - 0.875 / 6) <= spectrum.below.error < 1e-3
    assert abs(spectrum.above.value - 0.488 / 6) <= spectrum.above.error < 1e-3


def test_the_width_is_a_standard_deviation() -> None:
    spectrum = S2.spectrum(lambda u: np.full(len(u), 0.43), EDGES, width=0.1, symmetry="m-3m")
    assert spectrum.value == pytest.approx(np.diff(norm.cdf(EDGES, 0.43, 0.1)), abs=1e-7)


def test_lines_through_the_origin_and_groups_of_ones_own() -> None:
    lines = hs.Grassmann(3, 1).spectrum(lambda u: u[:, 2, 0] ** 2, EDGES)
    assert_close(lines, AXIAL)
    assert lines.points < S2.spectrum(axial, EDGES).points
    frame = Rotation.from_rotvec([0.3, 0.5, 0.7])
    group = frame * Rotation.create_group("D2") * frame.inv()
    assert_close(S2.spectrum(lambda u: axial(frame.inv().apply(u)), EDGES, symmetry=group), AXIAL)


def test_a_false_symmetry_is_refused() -> None:
    with pytest.raises(ValueError, match=r"does not have the symmetry.*check_symmetry=False"):
        S2.spectrum(lambda u: u[:, 2], EDGES, symmetry="mmm", rng=0)
    trusted = S2.spectrum(lambda u: u[:, 2], EDGES, symmetry="mmm", check_symmetry=False)
    assert_close(trusted, np.diff(EDGES))


def test_a_spectrum_is_an_estimate_that_pickles() -> None:
    spectrum = S2.spectrum(axial, EDGES, rng=0)
    assert isinstance(spectrum, hs.Estimate)
    assert pickle.loads(pickle.dumps(spectrum)) == spectrum == S2.spectrum(axial, EDGES, rng=1)
    assert spectrum != spectrum.below
    assert "±" in str(spectrum)


@pytest.mark.parametrize(
    ("f", "options", "text"),
    [
        (kink, {"point_budget": 200}, "point_budget ran out"),
        (kink, {"point_budget": 30}, "may be far larger"),
        (kink, {"time_budget": 0}, "time_budget ran out"),
        (axial, {"rtol": 1e-12, "width": 0.1}, "precision ran out"),
        (lambda u: (axial(u), 1e9 + 1e3 * u[:, 0]), {"rtol": 3e-7}, "symmetry does not hold"),
        (lambda u: (axial(u), 0), {}, "every intensity was 0"),
    ],
)
def test_a_shortfall_warns(f: Callable[..., Any], options: dict[str, Any], text: str) -> None:
    with pytest.warns(hs.AccuracyWarning, match=text) as caught:
        spectrum = S2.spectrum(f, EDGES, symmetry="mmm", rng=0, **options)
    assert caught[0].filename == __file__
    assert spectrum.points <= options.get("point_budget", 2**18)


def test_bins_that_miss_the_pattern_warn() -> None:
    with pytest.warns(hs.InputWarning, match="outside the bins"):
        assert S2.spectrum(axial, [5, 6]).below.value == pytest.approx(1)


@pytest.mark.parametrize(
    ("changes", "error", "text"),
    [
        ({"edges": [0, 1, 1]}, ValueError, "must rise"),
        ({"edges": [0]}, ValueError, "number of edges is 1"),
        ({"edges": 10}, ValueError, "edges must have shape"),
        ({"edges": [0, np.inf]}, ValueError, "edge 1 is inf"),
        ({"width": -1}, ValueError, "width is -1"),
        ({"rtol": 0}, ValueError, "tolerance is 0"),
        ({"atol": [1, 2]}, TypeError, "atol must be a real number"),
        ({"point_budget": 3}, ValueError, "at least 18"),
        ({"f": 3}, TypeError, "callable"),
        ({"f": lambda u: np.where(u[:, 0] > 0.5, np.nan, 0)}, ValueError, "position .* is NaN"),
        ({"f": lambda u: (axial(u), np.inf)}, ValueError, "intensity .* is inf"),
        ({"f": lambda u: np.zeros((len(u), len(u)))}, ValueError, "number of lines changed"),
        ({"f": lambda u: u[:, :0]}, ValueError, "no lines"),
        ({"f": lambda u: u.T}, ValueError, "positions must have shape"),
        ({"f": lambda u: (u, u[:, :2])}, ValueError, "intensities must have shape"),
        ({"f": lambda u: (u, u, u)}, ValueError, "not 3 items"),
        ({"f": lambda u: u * 1j}, TypeError, "real numbers"),
        ({"f": lambda u: 1 // 0}, ZeroDivisionError, "zero"),
    ],
)
def test_bad_input(changes: dict[str, Any], error: type[Exception], text: str) -> None:
    with pytest.raises(error, match=text):
        S2.spectrum(**{"f": axial, "edges": EDGES} | changes)


@pytest.mark.parametrize("space", [hs.Sphere(4), hs.Grassmann(3, 2), hs.Grassmann(4, 1)])
def test_other_spaces_have_none(space: hs.Sphere | hs.Grassmann) -> None:
    with pytest.raises(ValueError, match=r"only Sphere\(3\)"):
        space.spectrum(axial, EDGES)
