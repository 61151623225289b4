"""The posterior mean of a rotation, from directions that were measured with some outliers."""

import haarseq as hs
import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

rng = np.random.default_rng(0)
NOISE = np.radians(2)
stars = hs.Sphere(3).sample(12, method="random", rng=0)
seen = Rotation.random(1, 1).apply(stars) + NOISE * rng.standard_t(3, stars.shape)


def log_likelihood(rotations: NDArray[np.float64]) -> NDArray[np.float64]:
    """Student's distribution with three degrees of freedom, for each coordinate."""
    residuals = (rotations @ stars.T - seen.T) / NOISE
    return -2 * np.log1p(residuals**2 / 3).sum(axis=(1, 2))


# The rotation nearest to the mean matrix has the least expected squared distance.
so3 = hs.SpecialOrthogonal(3)
mean = so3.integrate(lambda r: r, log_weight=log_likelihood, rng=0)
print(f"{mean.points} evaluations, and the log evidence is {mean.log_normalizer}")

random = Rotation.random(mean.points, 2)
logs = log_likelihood(random.as_matrix())
today = random.mean(np.exp(logs - logs.max()))

finest = so3.integrate(lambda r: r, log_weight=log_likelihood, rtol=1e-6, rng=1)
for name, found in (("today", today), ("with_haarseq", Rotation.from_matrix(mean.value))):
    miss = (found.inv() * Rotation.from_matrix(finest.value)).magnitude()
    print(f"{name:12}  degrees from the posterior mean {np.degrees(miss):.2g}")
