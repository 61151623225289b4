"""Measures `minimize`, the grids of regions and the least box beside their peers, as Markdown."""

import statistics
import warnings
from collections.abc import Callable
from functools import partial

import haarseq as hs
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation
from timing import timed
from trimesh.bounds import oriented_bounds

Array = NDArray[np.float64]
Function = Callable[[Array], Array]
# Makes a random function on a space, and gives its least value.
Family = Callable[[hs.Space, np.random.Generator], tuple[Function, float]]

SO3 = hs.SpecialOrthogonal(3)
ROUNDS = 5


def clouds(width: float, space: hs.Space, rng: np.random.Generator) -> tuple[Function, float]:
    """Minus the overlap of Gaussians on 20 Gaussian points and on their rotated copy."""
    truth = space.sample(1, method="random", rng=rng)
    cloud = rng.normal(size=(20, truth.shape[1]))
    target = cloud @ truth[0].T
    squares = (cloud**2).sum(axis=1)

    def f(r: Array) -> Array:
        gaps = squares[:, None] + squares - 2 * cloud @ r.swapaxes(1, 2) @ target.T
        return -np.exp(np.maximum(-gaps / (2 * width**2), -100)).sum(axis=(1, 2))

    return f, f(truth)[0]


def about(term: Function, space: hs.Space, rng: np.random.Generator) -> tuple[Function, float]:
    """The sum of `term` over the entries of the difference from a random point."""
    truth = space.sample(1, method="random", rng=rng)
    return lambda r: term(r - truth).sum(axis=(1, 2)), 0


def trace(space: hs.Space, rng: np.random.Generator) -> tuple[Function, float]:
    """tr(XᵀAX) for a symmetric normal matrix A."""
    n, k = space.shape
    a = rng.normal(size=(n, n))
    a = (a + a.T) / 2
    return lambda x: (x * (a @ x)).sum(axis=(1, 2)), np.linalg.eigvalsh(a)[:k].sum()


def box(_: hs.Space, rng: np.random.Generator) -> tuple[Function, float]:
    """The volume of a box about 30 Gaussian points."""
    cloud = rng.normal(size=(30, 3))
    return lambda r: np.ptp(r @ cloud.T, axis=2).prod(axis=1), least_box(cloud)


def least_box(points: Array) -> float:
    return hs.measure(points, only="least_box", workers=1).hull.least_box.volume


def evolved(f: Function, points: int, seed: int) -> float:
    """The least value from SciPy with as many evaluations, and then its own local refinement."""
    return differential_evolution(
        lambda vectors: f(Rotation.from_rotvec(vectors.T).as_matrix()),
        [(-np.pi, np.pi)] * 3,
        maxiter=points // 45,
        tol=0,
        vectorized=True,
        updating="deferred",
        rng=seed,
    ).fun


def search(family: Family, space: hs.Space, seeds: int, *, has_peer: bool = False) -> list[str]:
    """How often the default search is within 1e-8, its median cost, and how often SciPy is."""
    found, points, peer = [], [], []
    for seed in range(seeds):
        f, least = family(space, np.random.default_rng(seed))
        best = space.minimize(f, rng=seed)
        found.append(best.value < least + 1e-8)
        points.append(best.points)
        peer += [evolved(f, best.points, seed) - least] if has_peer else []
    shares = [f"{np.mean(np.less(peer, error)):.0%}" for error in (1e-8, 1e-3) if has_peer]
    return [f"{np.mean(found):.0%}", f"{statistics.median_low(points):,}", *shares]


def table(header: list[str], rows: list[list[object]]) -> None:
    for row in [header, ["---"] + ["---:"] * (len(header) - 1), *rows]:
        print("|", " | ".join(map(str, row)), "|")
    print()


def minima() -> None:
    ripples = partial(about, lambda x: x * x + 0.2 * (1 - np.cos(20 * x)))
    kinks = partial(about, np.abs)
    families = {f"Two clouds, width {width}": partial(clouds, width) for width in (0.4, 0.12, 0.07)}
    families |= {"Ripples": ripples, "Kinks": kinks, "Bounding box of 30 points": box}
    table(
        ["On SO(3)", "Found", "Evaluations", "`differential_evolution`", "The same, to 10⁻³"],
        [[name, *search(own, SO3, 100, has_peer=True)] for name, own in families.items()],
    )
    groups = {n * (n - 1) // 2: hs.SpecialOrthogonal(n) for n in (4, 5, 6, 8)}
    families = {"Two clouds, width 0.4": partial(clouds, 0.4), "Ripples": ripples, "Kinks": kinks}
    table(
        ["Space", "Dimension", *families],
        [
            [f"SO({group.shape[0]})", d]
            + [" in ".join(search(own, group, 20)) for own in families.values()]
            for d, group in groups.items()
        ],
    )
    table(
        ["tr(XᵀAX) on", "Dimension", "Found", "Evaluations"],
        [
            [f"G({n},{k})", k * (n - k), *search(trace, hs.Grassmann(n, k), seeds)]
            for n, k, seeds in ((10, 2, 100), (20, 4, 20), (40, 6, 5))
        ],
    )


def healpix(side: int) -> Array:
    """The rotations Rz(γ)·Ry(β)·Rz(α) at HEALPix's directions, with 6·side steps of γ."""
    angles = []
    for ring in range(1, 4 * side):
        quarter = min(ring, 4 * side - ring, side)
        height = 1 - quarter**2 / (3 * side**2) if quarter < side else abs(4 - 2 * ring / side) / 3
        beta = np.arccos(np.copysign(height, 2 * side - ring))
        shift = 0.5 if quarter < side or (ring - side) % 2 == 0 else 0
        for alpha in (np.arange(4 * quarter) + shift) * np.pi / (2 * quarter):
            angles += [(alpha, beta, step * np.pi / (3 * side)) for step in range(6 * side)]
    return Rotation.from_euler("zyz", angles).as_matrix()


def grids() -> None:
    ball, cone = {"around": np.eye(3), "within": 10}, {"tilt": 20}
    makers = {
        "A ball of 10°": (partial(SO3.grid, resolution=1, **ball), ball),
        "Tilts up to 20°": (partial(SO3.grid, resolution=5, **cone), cone),
        "Views times steps": (partial(SO3.grid, resolution=13.9, in_plane=True), {}),
        "The same from HEALPix": (partial(healpix, 4), {}),
    }
    rows = []
    for name, (make, region) in makers.items():
        radius = SO3.quality(make(), **region).covering_radius_degrees
        rows.append([name, f"{len(make()):,}", f"{radius:.2f}°", f"{1e3 * timed(make):.1f} ms"])
    table(["Grid of SO(3)", "Points", "Covering radius", "Time"], rows)


def boxes() -> None:
    rng = np.random.default_rng(0)
    round_one = hs.Sphere(3).sample(1000, method="random", rng=rng)
    angles = np.linspace(0, 2 * np.pi, 500, endpoint=False)
    shapes = {
        "On a sphere": round_one,
        "On an ellipsoid": round_one * [1, 2, 3],
        "A cylinder": np.array([[np.cos(t), np.sin(t), z] for t in angles for z in (0, 1)]),
    }
    rows = []
    for name, shape in shapes.items():
        points = Rotation.random(None, rng).apply(shape)
        assert len(ConvexHull(points).vertices) == 1000
        rounds = [
            [timed(own, points) for own in (least_box, oriented_bounds)] for _ in range(ROUNDS)
        ]
        rows.append([name, *(f"{1e3 * time:.0f} ms" for time in np.median(rounds, axis=0))])
    table(["The box of 1,000 vertices", "Ours", "trimesh"], rows)
    samples = [rng.normal(size=(count, 3)) for count in (6, 10, 30, 100) for _ in range(25)]
    excess = np.array([oriented_bounds(own)[1].prod() / least_box(own) - 1 for own in samples])
    print(
        f"On 100 clouds of 6 to 100 Gaussian points, trimesh's box is larger by over 1e-4 for "
        f"{np.sum(excess > 1e-4)}, and by up to {excess.max():.0%}. "
        f"It is smaller for {np.sum(excess < -1e-12)}."
    )


# A search that is cut short counts like any other.
warnings.simplefilter("ignore", hs.AccuracyWarning)
minima()
grids()
boxes()
