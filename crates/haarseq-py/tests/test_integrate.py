"""Means against closed forms, and the integrand's side of the call."""

import ast
import dataclasses
import math
import pickle
import threading
from typing import Any

import haarseq as hs
import numpy as np
import pytest
from numpy.typing import NDArray
from scipy.special import iv

SO3, SPHERE = hs.SpecialOrthogonal(3), hs.Sphere(3)


def exp_trace(matrices: NDArray[Any]) -> NDArray[Any]:
    return np.exp(np.trace(matrices, axis1=1, axis2=2))


def test_a_smooth_mean_takes_few_large_batches_on_the_calling_thread() -> None:
    calls = []

    def f(rotations: NDArray[Any]) -> NDArray[Any]:
        calls.append((len(rotations), threading.current_thread()))
        return exp_trace(rotations)

    mean = SO3.integrate(f, rtol=1e-8, rng=0)
    assert abs(mean.value - math.e * (iv(0, 2) - iv(1, 2))) <= mean.error <= 1e-8 * mean.value
    assert (type(mean.value), mean.stop, mean.doubtful) == (float, "tolerance", False)
    assert sum(size for size, _ in calls) == mean.points
    assert len(calls) < 12
    assert {thread for _, thread in calls} == {threading.current_thread()}
    assert mean == SO3.integrate(exp_trace, rtol=1e-8, rng=0, workers=1)


def test_values_keep_their_shape_and_kind() -> None:
    tensor = SPHERE.integrate(lambda x: x[:, :, None] * x[:, None, :], rng=0)
    assert np.allclose(tensor.value, np.eye(3) / 3, atol=1e-12)
    assert tensor.error.shape == (3, 3)
    wave = SPHERE.integrate(lambda x: np.exp(2j * x[:, 2]).astype(np.complex64), rng=0)
    assert abs(wave.value - math.sin(2) / 2) < abs(wave.error) < 1e-3
    assert type(wave.error) is complex
    moments = hs.Unitary(2).integrate(lambda u: (u * u.conj()).transpose(0, 2, 1), rng=0)
    assert np.allclose(moments.value, np.full((2, 2), 0.5), atol=2e-3)
    cap = SPHERE.integrate(lambda x: list(x[:, 2] > 0.5), rtol=1e-2, rng=0)
    assert abs(cap.value - 0.25) < 5e-3


def test_a_product_passes_each_part() -> None:
    pairs = hs.Product(SO3, SPHERE)
    mean = pairs.integrate(lambda r, u: np.einsum("mi,mi->m", r[:, 0], u) ** 2, rng=0)
    assert abs(mean.value - 1 / 3) < 1e-3


def test_an_exception_comes_back_as_it_was_raised() -> None:
    failure = KeyError("mine")

    def f(points: NDArray[Any]) -> NDArray[Any]:
        if len(points) > 16:
            raise failure
        return points

    with pytest.raises(KeyError) as caught:
        SPHERE.integrate(f)
    assert caught.value is failure
    assert caught.traceback[-1].name == "f"


def test_the_integrand_may_keep_or_change_its_batch_and_may_integrate() -> None:
    def spoil(points: NDArray[Any]) -> NDArray[Any]:
        points **= 2
        return points[:, 0] * hs.Cube(1).integrate(lambda t: 2 * t[:, 0], rng=0, workers=1).value

    assert abs(SPHERE.integrate(spoil, rng=0, workers=1).value - 1 / 3) < 1e-3


def test_goals_and_budgets() -> None:
    counted = SO3.integrate(exp_trace, count=4096, method="halton", copies=8, rng=0)
    assert (counted.points, counted.stop) == (4096, hs.Stop.POINTS)
    assert counted.scheme == hs.Scheme("halton", 8, 512)
    # An absolute tolerance alone is not loosened by the default relative one.
    assert SPHERE.integrate(lambda x: 1e3 + abs(x[:, 0]), atol=1e-4, rng=0).error <= 1e-4
    with pytest.warns(hs.AccuracyWarning, match="point_budget ran out.*needs atol") as caught:
        SPHERE.integrate(lambda x: np.cbrt(x[:, 0]), point_budget=2000, rng=0)
    assert caught[0].filename == __file__
    with pytest.warns(hs.AccuracyWarning, match="time_budget ran out"):
        assert SO3.integrate(exp_trace, time_budget=0, rng=0).stop is hs.Stop.TIME
    with pytest.warns(hs.AccuracyWarning, match="too few points"):
        peak = SO3.integrate(lambda r: exp_trace(r) ** 10, count=64, rng=0)
    assert str(peak).endswith("(doubtful)")


def test_estimates_print_the_digits_that_their_errors_support() -> None:
    stop = hs.Stop.TOLERANCE
    assert str(hs.Estimate(1.4999627, 0.000132, 9, stop)) == "1.49996 ± 0.00013"
    assert str(hs.Estimate(1 + 2j, 0.1 + 0.01j, 9, stop)) == "(1.00 ± 0.10) + (2.000 ± 0.010)j"
    assert str(hs.Estimate(np.ones(2), np.array([0.1, 0]), 9, stop)) == "[1.00 ± 0.10, 1]"


def kink(points: NDArray[Any]) -> NDArray[Any]:
    return abs(points[:, :2] - 0.3)


def test_an_estimate_is_resumed_also_from_a_pickle() -> None:
    sizes: list[int] = []
    rough = pickle.loads(pickle.dumps(SPHERE.integrate(kink, rtol=1e-3, rng=0)))
    finer = SPHERE.integrate(lambda x: sizes.append(len(x)) or kink(x), rtol=2e-5, resume=rough)
    assert finer.points == rough.points + sum(sizes)
    assert np.allclose(finer.value, 0.545, atol=1e-4)
    assert SPHERE.integrate(kink, resume=finer).points == finer.points
    assert SPHERE.integrate(kink, count=5000, resume=rough).points == 5000
    by_halton = SPHERE.integrate(kink, count=1024, method="halton", rng=0)
    assert SPHERE.integrate(kink, count=2048, resume=by_halton).scheme == hs.Scheme(
        "halton", 16, 128
    )
    assert "checkpoint" not in repr(finer) + str(dataclasses.asdict(finer))


def test_what_cannot_be_resumed_gets_a_clear_error() -> None:
    rough = SPHERE.integrate(kink, rng=0)
    with pytest.raises(ValueError, match="another space"):
        hs.Sphere(4).integrate(kink, rtol=1e-5, resume=rough)
    with pytest.raises(ValueError, match=r"to resume.*must have shape \(\d+, 2\)"):
        SPHERE.integrate(lambda x: kink(x)[:, :, None], rtol=1e-5, resume=rough)
    with pytest.raises(ValueError, match="other points"):
        SPHERE.integrate(kink, method="sobol", resume=rough)
    with pytest.raises(ValueError, match="a result of integrate"):
        SPHERE.integrate(kink, resume=dataclasses.replace(rough))


def test_a_tolerance_on_each_entry() -> None:
    def f(x: NDArray[Any]) -> NDArray[Any]:
        return np.stack([1000 + x[:, 0], x[:, 2] > 0.3], axis=1)

    with pytest.warns(hs.AccuracyWarning, match='1 of 2 entries.*norm="each"'):
        SPHERE.integrate(f, rtol=2e-3, rng=0)
    each = SPHERE.integrate(f, rtol=2e-3, norm="each", rng=0)
    assert (each.error <= 2e-3 * each.value).all()
    assert 1e-3 < SPHERE.integrate(f, atol=[1e-9, 1e-2], rng=0).error[1] <= 1e-2
    # A complex entry is judged by its modulus, so an imaginary part of 0 does no harm.
    wave = SPHERE.integrate(lambda x: np.exp(2j * x), rtol=1e-6, norm="each", rng=0)
    assert (abs(wave.error) <= 1e-6 * abs(wave.value)).all()
    with pytest.raises(ValueError, match=r"atol has the shape \(3,\), and a value has \(2,\)"):
        SPHERE.integrate(f, atol=[1, 1, 1])
    with pytest.raises(ValueError, match="positive"):
        SPHERE.integrate(f, atol=[1, 0])


def test_a_value_that_is_not_finite_gives_its_point() -> None:
    def f(rotations: NDArray[Any], x: NDArray[Any]) -> NDArray[Any]:
        return np.where(x[:, 2] > 0.99, np.nan, abs(rotations[:, 0, 0]))

    with pytest.raises(ValueError, match="the integrand is NaN at the point") as caught:
        hs.Product(SO3, SPHERE).integrate(f, rng=0)
    rotation, x = map(ast.literal_eval, str(caught.value).split("point ")[1].split(" and "))
    assert np.allclose(np.linalg.det(rotation), 1)
    assert x[2] > 0.99


def test_only_a_mean_that_may_be_zero_gets_the_hint() -> None:
    with pytest.warns(hs.AccuracyWarning, match="point_budget ran out") as caught:
        SO3.integrate(lambda r: exp_trace(r) ** 30, point_budget=600, rng=0)
    assert "atol" not in str(caught[0].message)
