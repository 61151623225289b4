"""Finding the orientation of a cubic crystal, among random rotations and on a grid."""

import haarseq as hs
import numpy as np
from scipy.spatial.transform import Rotation

grid = Rotation.from_matrix(hs.SpecialOrthogonal(3).grid(resolution=8, symmetry="O"))
today = Rotation.random(len(grid), 0)
cubic = Rotation.create_group("O")


def miss(candidates: Rotation, truth: Rotation) -> float:
    """The degrees from the truth to the candidate whose cube axes match it best."""
    score = ((candidates.inv() * truth).as_matrix() ** 4).sum(axis=(1, 2))
    best = candidates[int(score.argmax())]
    return float(np.degrees((best.inv() * truth * cubic).magnitude().min()))


crystals = Rotation.random(200, 1)
print(f"{len(grid)} candidates")
for name, candidates in (("today", today), ("with_haarseq", grid)):
    print(f"{name:12}  worst miss in degrees {max(miss(candidates, c) for c in crystals):.1f}")
