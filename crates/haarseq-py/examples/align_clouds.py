"""Aligning two clouds whose points are in no known order, beside SciPy's global optimiser."""

import haarseq as hs
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution
from scipy.spatial.transform import Rotation

Array = NDArray[np.float64]
WIDTH, PAIRS = 0.12, 30


def misses(seed: int) -> list[bool]:
    """Whether each method misses the rotation between two clouds, in 2,000 evaluations."""
    rng = np.random.default_rng(seed)
    cloud, truth = rng.normal(size=(20, 3)), Rotation.random(None, rng)
    target = rng.permutation(truth.apply(cloud))

    def mismatch(rotations: Array) -> Array:
        """Minus the overlap of Gaussians on the points, for each matrix of a batch."""
        gaps = (cloud @ rotations.swapaxes(1, 2))[:, :, None] - target
        overlaps: Array = np.exp(-(gaps**2).sum(axis=3) / (2 * WIDTH**2)).sum(axis=(1, 2))
        return -overlaps

    # 42 generations of 45 rotation vectors, and then SciPy's own local refinement.
    evolved = differential_evolution(
        lambda vectors: mismatch(Rotation.from_rotvec(vectors.T).as_matrix()),
        [(-np.pi, np.pi)] * 3,
        maxiter=41,
        tol=0,
        vectorized=True,
        updating="deferred",
        rng=seed,
    )
    best = hs.SpecialOrthogonal(3).minimize(mismatch, point_budget=2000, rng=seed)
    found = Rotation.from_rotvec(evolved.x), Rotation.from_matrix(best.x)
    return [(truth.inv() * own).magnitude() > 1e-3 for own in found]


counts = np.sum([misses(seed) for seed in range(PAIRS)], axis=0)
for name, count in zip(("today", "with_haarseq"), counts, strict=True):
    print(f"{name:12}  of {PAIRS} pairs of clouds, missed {count}")
