"""Every call on every kind of space and symmetry, against means and minima that are known."""

import pickle
from collections.abc import Callable
from typing import Any, NamedTuple

import haarseq as hs
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.spatial.transform import Rotation

S2, SO3, LINES = hs.Sphere(3), hs.SpecialOrthogonal(3), hs.Grassmann(3, 1)
CUBIC, Z = Rotation.create_group("O"), np.array([0, 0, 1])


class Case(NamedTuple):
    space: hs.Space[Any]
    f: Callable[..., np.ndarray]
    mean: float
    least: float
    symmetry: Any = None
    side: Any = "right"

    @property
    def options(self) -> dict[str, Any]:
        return {"symmetry": self.symmetry, "side": self.side, "rng": 0}


def quartic(x: np.ndarray) -> np.ndarray:
    """Σ|xᵢ|⁴. On unit vectors, its mean is 3/(n + 2) in Rⁿ and 2/(n + 1) in Cⁿ."""
    return (abs(x) ** 4).sum(axis=1)


def row(m: np.ndarray) -> np.ndarray:
    """It has the cube's symmetry on the right only, and `column` has it on the left only."""
    return quartic(m[:, -1])


def column(m: np.ndarray) -> np.ndarray:
    return quartic(m[:, :, -1])


def zonal(density: Callable[[float], float], lowest: float = -1) -> float:
    """The mean of `quartic` over directions whose height z has this density."""
    mass = quad(lambda z: (z**4 + 0.75 * (1 - z**2) ** 2) * density(z), lowest, 1)[0]
    return mass / quad(density, lowest, 1)[0]


def product(a: Case, b: Case) -> Case:
    space, symmetry = hs.Product(a.space, b.space), [a.symmetry, b.symmetry]
    return Case(
        space, lambda x, y: a.f(x) * b.f(y), a.mean * b.mean, a.least * b.least, symmetry, a.side
    )


PEAKED = zonal(lambda z: np.exp(5 * z))
CASES = {
    "cube": Case(hs.Cube(2), quartic, 2 / 5, 0),
    "sphere": Case(hs.Sphere(4), quartic, 1 / 2, 1 / 4),
    "complex sphere": Case(hs.ComplexSphere(2), quartic, 2 / 3, 1 / 2),
    "orthogonal": Case(hs.Orthogonal(3), row, 3 / 5, 1 / 3),
    "stiefel": Case(hs.Stiefel(3, 2), column, 3 / 5, 1 / 3),
    "planes": Case(hs.Grassmann(3, 2), lambda b: (b[:, 0] ** 2).sum(axis=1), 2 / 3, 0),
    "name": Case(S2, quartic, 3 / 5, 1 / 3, "m-3m"),
    "lines": Case(LINES, column, 3 / 5, 1 / 3, "432"),
    "right": Case(SO3, row, 3 / 5, 1 / 3, CUBIC),
    "left": Case(SO3, column, 3 / 5, 1 / 3, CUBIC.as_matrix(), "left"),
    "states": Case(hs.ComplexSphere(3), quartic, 1 / 2, 1 / 3, "phase"),
    "unitary": Case(hs.Unitary(2), row, 2 / 3, 1 / 2, "phase"),
    "special unitary": Case(hs.SpecialUnitary(2), row, 2 / 3, 1 / 2, "phase"),
    "von mises-fisher": Case(hs.VonMisesFisher(Z, 5), quartic, PEAKED, 1 / 3),
    "bingham": Case(hs.Bingham(np.diag(4 * Z)), quartic, zonal(lambda z: np.exp(4 * z**2)), 1 / 3),
    "matrix fisher": Case(hs.MatrixFisher(np.diag(5 * Z)), row, PEAKED, 1 / 3),
    "cap": Case(hs.Radial(Z, within=30), quartic, zonal(lambda _: 1, 0.75**0.5), 19 / 32),
}
CASES |= {
    f"{a} and {b}": product(CASES[a], CASES[b])
    for a, b in [("left", "cap"), ("von mises-fisher", "unitary"), ("name", "bingham")]
}
every_case = pytest.mark.parametrize("case", CASES.values(), ids=CASES)


def values(case: Case, points: Any) -> np.ndarray:
    return case.f(*points) if isinstance(points, tuple) else case.f(points)


@every_case
def test_points_and_rules(case: Case) -> None:
    space, options = case.space, case.options
    for count in (0, 1):
        assert values(case, space.sample(count, **options)).shape == (count,)
    assert values(case, space.rule(1, **options).points).shape == (1,)
    assert values(case, space.sample(4096, **options)).mean() == pytest.approx(case.mean, abs=3e-3)
    points, weights = space.rule(degree=4, **options)
    assert weights @ values(case, points) == pytest.approx(case.mean, abs=1e-9)


@every_case
def test_a_mean_is_resumed_from_a_pickle_with_another_seed(case: Case) -> None:
    rough = pickle.loads(pickle.dumps(case.space.integrate(case.f, count=20, **case.options)))
    finer = case.space.integrate(case.f, resume=rough, **case.options | {"rng": 1})
    assert rough.points == 20 < finer.points
    assert abs(finer.value - case.mean) <= 2 * finer.error + 1e-14 < 2.1e-3 * case.mean
    with pytest.raises(ValueError, match="another space"):
        hs.Cube(1).integrate(quartic, resume=rough)


@every_case
def test_a_weighted_mean(case: Case) -> None:
    # Under the weight 1 + f, the mean of its inverse is the inverse of its plain mean.
    def weight(*points: np.ndarray) -> np.ndarray:
        return 1 + case.f(*points)

    mean = case.space.integrate(
        lambda *x: 1 / weight(*x), log_weight=lambda *x: np.log(weight(*x)), **case.options
    )
    assert mean.value == pytest.approx(1 / (1 + case.mean), rel=2e-3)
    assert mean.log_normalizer.value == pytest.approx(np.log(1 + case.mean), abs=2e-3)


@every_case
def test_a_minimum(case: Case) -> None:
    best = case.space.minimize(case.f, **case.options)
    assert best.value == pytest.approx(case.least, abs=1e-6)
    batch = tuple(x[None] for x in best.x) if isinstance(best.x, tuple) else best.x[None]
    assert values(case, batch) == pytest.approx([best.value])


CALLS: dict[str, Callable[..., Any]] = {
    "integrate": lambda **options: S2.integrate(quartic, rtol=1e-15, **options),
    "log_weight": lambda **options: S2.integrate(quartic, log_weight=quartic, **options),
    "minimize": lambda **options: S2.minimize(quartic, **options),
    "spectrum": lambda **options: S2.spectrum(quartic, [0, 0.5, 1], **options),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_options_behave_alike_in_every_call(call: Callable[..., Any]) -> None:
    with pytest.warns(hs.AccuracyWarning, match="time_budget ran out") as caught:
        assert call(time_budget=0, rng=0).stop is hs.Stop.TIME
    assert caught[0].filename == __file__
    with pytest.warns(hs.AccuracyWarning, match="point_budget ran out"):
        one, two = (call(point_budget=40, rng=3, workers=workers) for workers in (1, 2))
    assert (one.stop, one.points <= 40) == (hs.Stop.POINTS, True)
    assert np.array_equal(one.value, two.value)
    for options, cause in [
        ({"point_budget": 0}, "point_budget is 0"),
        ({"time_budget": -1}, "time_budget is -1"),
        ({"workers": 0}, "workers is 0"),
        ({"symmetry": "C3"}, "does not have the symmetry"),
        ({"symmetry": "phase"}, "phase"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call(**options, rng=0)


def test_resuming_with_another_function_is_noticed() -> None:
    rough = S2.integrate(lambda x: abs(x[:, 0]), rng=0)
    with pytest.warns(hs.AccuracyWarning, match="f has changed"):
        S2.integrate(lambda x: x[:, 0] ** 2, rtol=1e-4, resume=rough, rng=0)


def test_log_density_takes_the_points_of_any_product() -> None:
    aligned, empty = CASES["von mises-fisher"].space, hs.Grassmann(3, 0)
    for space in (hs.Product(aligned), hs.Product(aligned, empty)):
        points = space.sample(2, rng=0)
        expected = 5 * points[0][:, 2] - np.log(np.sinh(5) / 5)
        assert space.log_density(points) == pytest.approx(expected)
        assert space.log_density(*points) == pytest.approx(expected)
    assert empty.log_density(empty.sample(2)).tolist() == [0, 0]


def plain(**options: Any) -> hs.Estimate[Any]:
    return S2.integrate(quartic, **options)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: plain(resume=plain(), log_weight=quartic), "log_weight cannot be resumed"),
        (lambda: plain(resume=plain(log_weight=quartic)), "log_weight cannot be resumed"),
        (lambda: plain(resume=plain(), method="halton"), "other points"),
        (lambda: plain(resume=S2.spectrum(quartic, [0, 1])), "a result of integrate"),
        (lambda: plain(symmetry=["mmm"]), "only a Product"),
        (lambda: hs.Product(S2, hs.Radial(Z)).sample(1, symmetry=["O", "O"]), "no symmetry"),
        (lambda: hs.Cube(2).integrate(quartic, log_weight=quartic, resolution=5), "a sphere"),
        (lambda: hs.Sphere(4).spectrum(quartic, [0, 1]), r"only Sphere\(3\)"),
        (lambda: LINES.spectrum(lambda u: u[:, 2], [0, 1]), "the same point"),
        (lambda: hs.Sphere(4).quality(np.eye(4), around=np.eye(4)[0], within=5), "regions"),
    ],
)
def test_a_combination_that_has_no_meaning_is_refused(call: Callable[[], Any], cause: str) -> None:
    with pytest.raises((TypeError, ValueError), match=cause):
        call()
