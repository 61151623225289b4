"""A sliced Wasserstein distance through POT, with the best directions in use and with ours.

POT's default is random directions. Its development version adds random orthonormal bases, and a
spiral in three dimensions. Scrambled Sobol points are the usual quasi-Monte Carlo choice in more.
"""

import haarseq as hs
import numpy as np
import ot
from numpy.typing import NDArray
from scipy.stats import norm, ortho_group, qmc

DIMENSION, DIRECTIONS, SEEDS = 8, 128, 24

rng = np.random.default_rng(0)
source = rng.standard_normal((200, DIMENSION))
target = rng.standard_normal((200, DIMENSION)) * np.linspace(0.5, 2, DIMENSION) + 0.5


def random(seed: int) -> NDArray[np.float64]:
    return np.random.default_rng(seed).standard_normal((DIRECTIONS, DIMENSION))


def sobol(seed: int) -> NDArray[np.float64]:
    return norm.ppf(qmc.Sobol(DIMENSION, seed=seed).random(DIRECTIONS))


def orthogonal(seed: int) -> NDArray[np.float64]:
    return np.vstack(ortho_group.rvs(DIMENSION, DIRECTIONS // DIMENSION, random_state=seed))


def with_haarseq(seed: int) -> NDArray[np.float64]:
    # A direction and its opposite give the same slice, so the space is that of lines.
    return hs.Grassmann(DIMENSION, 1).sample(DIRECTIONS, method="lattice", rng=seed)[:, :, 0]


def distance(vectors: NDArray[np.float64]) -> float:
    projections = vectors.T / np.linalg.norm(vectors, axis=1)
    return ot.sliced_wasserstein_distance(source, target, projections=projections)


# The reference has 256 times as many directions, and none of ours.
truth = np.sqrt(np.mean([distance(orthogonal(SEEDS + seed)) ** 2 for seed in range(256)]))
print(f"distance {truth:.4f}")
for directions in (random, sobol, orthogonal, with_haarseq):
    errors = [distance(directions(seed)) - truth for seed in range(SEEDS)]
    print(f"{directions.__name__:12}  RMS error {np.sqrt(np.mean(np.square(errors))):.1e}")
