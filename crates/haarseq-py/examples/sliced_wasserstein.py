"""A sliced Wasserstein distance through POT, with its random directions and with even ones."""

import haarseq as hs
import numpy as np
import ot

DIMENSION, DIRECTIONS = 8, 120

rng = np.random.default_rng(0)
source = rng.standard_normal((200, DIMENSION))
target = rng.standard_normal((200, DIMENSION)) * np.linspace(0.5, 2, DIMENSION) + 0.5
# A direction and its opposite give the same slice, so the space is that of lines.
lines = hs.Grassmann(DIMENSION, 1)


def today(seed: int) -> float:
    return ot.sliced_wasserstein_distance(source, target, n_projections=DIRECTIONS, seed=seed)


def with_haarseq(seed: int) -> float:
    directions = lines.sample(DIRECTIONS, method="lattice", rng=seed)[:, :, 0]
    return ot.sliced_wasserstein_distance(source, target, projections=directions.T)


for distance in (today, with_haarseq):
    values = [distance(seed) for seed in range(12)]
    print(f"{distance.__name__:12}  {np.mean(values):.4f}, spread {np.std(values, ddof=1):.1e}")
