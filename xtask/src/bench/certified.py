"""The seconds to an answer within a tolerance, from our package and from SciPy, as JSON.

Every integrand is randomly rotated for each seed. A way that stops outside the tolerance for
more than a fifth of the seeds, or cannot reach it, has no time.
"""

import json
import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import haarseq as hs
import numpy as np
from numpy.typing import NDArray
from scipy import integrate, special, stats
from scipy.spatial.transform import Rotation

Array = NDArray[np.float64]
Function = Callable[[Array], Array]

SEEDS = 10
# A way that would need more points is timed on so many, and scaled by the rate of random points.
MOST_RANDOM_POINTS = 1 << 17
LEBEDEV_ORDERS = [*range(3, 32, 2), *range(35, 132, 6)]


@dataclass
class Problem:
    space: Any
    # The integrand, given a random point of the space to rotate it by.
    rotated: Callable[[Array], Function]
    truth: float
    rtol: float
    random: Callable[[int, np.random.Generator], Array]
    # A map that takes uniform points of a cube of `dimension` to the space.
    dimension: int
    from_cube: Function


def sphere_from_cube(u: Array) -> Array:
    z, turn = 2 * u[:, 0] - 1, 2 * np.pi * u[:, 1]
    radius = np.sqrt(1 - z * z)
    return np.stack([radius * np.cos(turn), radius * np.sin(turn), z], axis=1)


def rotations_from_cube(u: Array) -> Array:
    a, b, turns = np.sqrt(1 - u[:, :1]), np.sqrt(u[:, :1]), 2 * np.pi * u[:, 1:]
    radii = np.hstack([a, b])
    return Rotation.from_quat(np.hstack([radii * np.cos(turns), radii * np.sin(turns)])).as_matrix()


def orthogonal_from_cube(u: Array) -> Array:
    q, r = np.linalg.qr(special.ndtri(u).reshape(-1, 8, 8))
    return q * np.sign(np.einsum("mii->mi", r))[:, None, :]


def directions(count: int, rng: np.random.Generator) -> Array:
    return Rotation.random(count, rng).apply([0, 0, 1])


def exp_trace(scale: float) -> Callable[[Array], Function]:
    return lambda target: lambda m: np.exp(scale * (m.reshape(len(m), -1) @ target.ravel()))


PROBLEMS = {
    "smooth": Problem(
        hs.Sphere(3),
        lambda axis: lambda x: np.exp(30 * (x @ axis - 1)),
        -math.expm1(-60) / 60,
        1e-6,
        directions,
        2,
        sphere_from_cube,
    ),
    "kinked": Problem(
        hs.Sphere(3),
        lambda axis: lambda x: np.abs(x @ axis - 0.3),
        (1 + 0.3**2) / 2,
        1e-5,
        directions,
        2,
        sphere_from_cube,
    ),
    "rotations": Problem(
        hs.SpecialOrthogonal(3),
        exp_trace(3),
        math.exp(3) * (special.iv(0, 6) - special.iv(1, 6)),
        1e-4,
        lambda count, rng: Rotation.random(count, rng).as_matrix(),
        3,
        rotations_from_cube,
    ),
    # The first eight moments of the trace are a normal variable's, so this truth is good to 1e-7.
    "large": Problem(
        hs.Orthogonal(8),
        exp_trace(0.5),
        math.exp(1 / 8),
        3e-3,
        lambda count, rng: stats.ortho_group.rvs(8, count, rng),
        64,
        orthogonal_from_cube,
    ),
}

# A way gives its value, and the factor on its time if it stopped short. None is no answer.
Outcome = tuple[float, float] | None


def ours(problem: Problem, f: Function, rng: np.random.Generator) -> Outcome:
    return problem.space.integrate(f, rtol=problem.rtol, rng=rng, workers=1).value, 1


def random(problem: Problem, f: Function, rng: np.random.Generator) -> Outcome:
    values = f(problem.random(1024, rng))
    while (needed := (1.96 * values.std() / values.mean() / problem.rtol) ** 2) > len(values):
        if len(values) >= MOST_RANDOM_POINTS:
            return problem.truth, needed / len(values)
        values = np.append(values, f(problem.random(len(values), rng)))
    return values.mean(), 1


def lebedev(problem: Problem, f: Function, _: np.random.Generator) -> Outcome:
    """Orders rise until two in a row agree."""
    before = math.inf
    for order in LEBEDEV_ORDERS if problem.space == hs.Sphere(3) else []:
        points, weights = integrate.lebedev_rule(order)
        value = weights @ f(points.T) / (4 * np.pi)
        if abs(value - before) <= problem.rtol * value:
            return value, 1
        before = value
    return None


def qmc_quad(problem: Problem, f: Function, rng: np.random.Generator) -> Outcome:
    """Eight Sobol sequences grow fourfold until Student's interval is within the tolerance."""
    corners = np.zeros(problem.dimension), np.ones(problem.dimension)
    for count in 4 ** np.arange(4, 11):
        value, deviation = integrate.qmc_quad(
            lambda u: f(problem.from_cube(np.atleast_2d(u.T).clip(1e-16, 1 - 1e-16))).squeeze(),
            *corners,
            n_points=int(count),
            qrng=stats.qmc.Sobol(problem.dimension, rng=rng),
        )
        if 2.365 * deviation <= problem.rtol * value:
            return value, 1
    return None


def seconds(way: Callable[..., Outcome], problem: Problem) -> float | None:
    times, misses = [], 0
    for seed in range(SEEDS):
        rng = np.random.default_rng(seed)
        f = problem.rotated(problem.random(2, rng)[0])
        start = time.perf_counter()
        value, factor = way(problem, f, rng) or (math.inf, 1)
        times.append(factor * (time.perf_counter() - start))
        misses += abs(value / problem.truth - 1) > problem.rtol
    return float(np.median(times)) if 5 * misses <= SEEDS else None


found = {
    f"certified-{name}-{way.__name__}": seconds(way, problem)
    for name, problem in PROBLEMS.items()
    for way in (ours, random, lebedev, qmc_quad)
}
print(json.dumps({name: value for name, value in found.items() if value is not None}))
