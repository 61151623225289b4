"""Distributions as spaces, and means under a weight."""

import io
import pickle
from collections.abc import Callable
from typing import Any

import haarseq as hs
import numpy as np
import pytest
from numpy.typing import NDArray
from scipy import special, stats
from scipy.spatial.transform import Rotation

S2, SO3 = hs.Sphere(3), hs.SpecialOrthogonal(3)
F = np.array([[300.0, 40, -10], [5, -200, 70], [20, 0, 90]])
SPACES: list[hs.Space[Any]] = [
    hs.VonMisesFisher([1, -2, 2, 0.5], 30),
    hs.Bingham([[1, 2], [2, -3]]),
    hs.MatrixFisher(F),
    hs.Radial([0, 1, 1], within=20),
    hs.Radial(Rotation.from_rotvec([0.1, 0.2, 0.3]), lambda angle: np.exp(-9 * angle)),
]


def height(points: NDArray[Any]) -> NDArray[Any]:
    return points[:, 2]


@pytest.mark.parametrize(("n", "kappa"), [(2, 0.1), (3, 40), (7, 1e6), (200, 150)])
def test_von_mises_fisher_is_scipys(n: int, kappa: float) -> None:
    mu = hs.Sphere(n).sample(1, rng=0)[0]
    ours, theirs = hs.VonMisesFisher(3 * mu, kappa), stats.vonmises_fisher(mu, kappa, seed=0)
    points = ours.sample(4096, rng=0)
    log_area = np.log(2) + n / 2 * np.log(np.pi) - special.gammaln(n / 2)
    assert ours.log_density(points) == pytest.approx(theirs.logpdf(points) + log_area, abs=1e-8)
    reference = theirs.rvs(40_000) @ mu
    assert stats.ks_2samp(points @ mu, reference).pvalue > 0.05
    biased = hs.VonMisesFisher(mu, 1.3 * kappa + 0.2).sample(4096, rng=0)
    assert stats.ks_2samp(biased @ mu, reference).pvalue < 1e-3


@pytest.mark.parametrize("space", SPACES)
def test_distributions_are_spaces_and_pickle(space: hs.Space[Any]) -> None:
    for own in (space, hs.Product(S2, space)):
        copy = pickle.loads(pickle.dumps(own))
        assert (copy, hash(copy), repr(copy)) == (own, hash(own), repr(own))
        for method in ("sobol", "lattice"):
            np.testing.assert_equal(*(x.sample(9, method=method, rng=1) for x in (copy, own)))
    assert SPACES.count(space) == 1
    assert (space.sample(4, rng=0, skip=4) == space.sample(8, rng=0)[4:]).all()
    points, weights = space.rule(degree=2)
    mean = space.integrate(np.square, atol=1e-3, rng=0)
    assert mean.value == pytest.approx(np.tensordot(weights, points**2, 1), abs=2e-3)
    pairs = hs.Product(space, S2).sample(5, rng=0)
    assert (hs.Product(space, S2).log_density(*pairs) == space.log_density(pairs[0])).all()


def test_the_command_has_the_same_bits(command: Callable[..., bytes]) -> None:
    space = hs.Product(hs.VonMisesFisher([0, -1, 1], 1e5), hs.MatrixFisher(F))
    name = "vmf:1e+5,0,-1,1+fisher:" + ",".join(map(str, F.flat))
    rows = np.load(io.BytesIO(command("sample", name, "-n", 9, "--seed", 3, "--format", "npy")))
    assert (rows == np.hstack([part.reshape(9, -1) for part in space.sample(9, rng=3)])).all()


def test_log_density_takes_any_batch_of_points_of_the_space() -> None:
    fisher, rotations = hs.MatrixFisher(F), Rotation.random(6, 0)
    expected = (rotations.as_matrix() * F).sum(axis=(1, 2)) - fisher.log_normalizer
    assert fisher.log_density(rotations) == pytest.approx(expected)
    assert fisher.log_density(rotations.as_matrix().reshape(2, 3, 3, 3)).shape == (2, 3)
    assert fisher.log_density(rotations[0]).shape == ()
    assert (hs.Unitary(2).log_density(hs.Unitary(2).sample(3)) == 0).all()
    with pytest.raises(ValueError, match=r"point 1 is 2.0e0 off the space"):
        fisher.log_density([np.eye(3), -np.eye(3)])


def test_a_weighted_mean_has_its_constant_and_pickles() -> None:
    fisher, sizes = hs.MatrixFisher(F), []
    mean = SO3.integrate(
        lambda r: r * (1 + 1j),
        log_weight=lambda r: sizes.append(len(r)) or (r * F).sum(axis=(1, 2)),
        rng=0,
    )
    points, weights = fisher.rule(degree=1)
    assert mean.value == pytest.approx(np.tensordot(weights, points, 1) * (1 + 1j), abs=1e-3)
    constant = pickle.loads(pickle.dumps(mean)).log_normalizer
    assert constant == mean.log_normalizer
    assert abs(constant.value - fisher.log_normalizer) < 2 * constant.error < 2e-3
    assert mean.points == constant.points == sum(sizes) < 10_000
    assert S2.integrate(height, atol=1, rng=0).log_normalizer is None


def test_a_weighted_mean_takes_a_symmetry_and_a_tolerance_on_each_entry() -> None:
    mean = S2.integrate(
        lambda x: x**2 * [1, 1, 1e4],
        log_weight=lambda x: -1e4 * x[:, 2] ** 2,
        symmetry="mmm",
        atol=[1e-2, 1e-2, 1e-4],
        rng=0,
    )
    assert (mean.error <= [1e-2, 1e-2, 1e-4]).all()
    assert mean.value[2] == pytest.approx(0.5, abs=2e-4)
    with pytest.raises(ValueError, match="does not have the symmetry"):
        S2.integrate(lambda x: x**2, log_weight=height, symmetry="mmm", rng=0)


def test_narrow_peaks_get_a_warning_that_says_what_to_do() -> None:
    with pytest.warns(hs.AccuracyWarning, match="pass its logarithm as log_weight"):
        S2.integrate(lambda x: np.exp(1e5 * (x[:, 2] - 1)), point_budget=10**5, rng=0)
    with pytest.warns(hs.AccuracyWarning, match="not moved onto the weight's peaks"):
        hs.Orthogonal(3).integrate(
            lambda r: r, log_weight=lambda r: (r * F).sum(axis=(1, 2)), point_budget=10**4, rng=0
        )


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: hs.VonMisesFisher([0, 1], -1), "concentration kappa is -1"),
        (lambda: hs.VonMisesFisher([0, 0], 1), "direction has the length 0"),
        (lambda: hs.VonMisesFisher(np.eye(2), 1), r"mu must have shape \(n,\)"),
        (lambda: hs.Bingham([[1, 2], [3, 4]]), "not symmetric"),
        (lambda: hs.Bingham(np.eye(5)), "log_weight"),
        (lambda: hs.MatrixFisher(np.eye(2)), r"F must have shape \(3, 3\)"),
        (lambda: hs.Radial(2 * np.eye(3)), "no rotation"),
        (lambda: hs.Radial([0, 1], np.cos), "the density is -"),
        (lambda: hs.Radial([0, 1], np.zeros_like), "nowhere positive"),
        (lambda: hs.Radial([0, 1], lambda angle: angle[:3]), "density's values must have shape"),
        (lambda: hs.Radial([0, 1], 30), "density must be callable"),  # type: ignore[arg-type]
        (lambda: hs.MatrixFisher(F).sample(4, symmetry="O"), "takes no symmetry"),
        (lambda: S2.integrate(height, log_weight=lambda x: x[:, 0] * np.nan), "log_weight is NaN"),
        (lambda: S2.integrate(height, log_weight=lambda x: x[:, 0] > 0), "are booleans"),
        (lambda: S2.integrate(height, log_weight=np.abs), "log_weight must have shape"),
        (lambda: S2.integrate(height, resolution=5), "resolution is for the search"),
    ],
)
def test_bad_input_gets_an_error_that_names_the_cause(call: Callable[[], Any], cause: str) -> None:
    with pytest.raises((TypeError, ValueError), match=cause):
        call()


def test_a_search_stays_within_a_cap() -> None:
    best = hs.Radial([0, 0, 1], within=10).minimize(lambda x: x[:, 0], rng=0)
    assert best.value == pytest.approx(-np.sin(np.radians(10)), abs=1e-6)
