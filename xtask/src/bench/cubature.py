"""The evaluations that SciPy's `cubature` needs on a kink and a cusp of the sphere, as Markdown.

It integrates in polar angles with the Genz–Malik rule, which needs fewer evaluations on these than
the Gauss–Kronrod rules, or than the height and the azimuth as coordinates.
"""

from collections.abc import Callable

import haarseq as hs
import numpy as np
from numpy.typing import NDArray
from scipy.integrate import cubature
from scipy.spatial.transform import Rotation

Array = NDArray[np.float64]
Profile = Callable[[Array], Array]

RTOL = 1e-5
AXES = Rotation.random(11, 0).apply([0, 0, 1])
# Each integrand is a function of the height z along an axis, with its exact mean.
INTEGRANDS: dict[str, tuple[Profile, float]] = {
    r"\|z − 0.3\|": (lambda z: abs(z - 0.3), (1 + 0.3**2) / 2),
    "√(1 − z)": (lambda z: np.sqrt(abs(1 - z)), 2 * np.sqrt(2) / 3),
}


def evaluations(profile: Profile, truth: float, seed: int) -> tuple[int, int, int]:
    """Our evaluations, SciPy's, and the number of distinct points among SciPy's."""
    batches = []

    def f(angles: Array) -> Array:
        batches.append(angles)
        (sine, y), (cosine, x) = np.sin(angles.T), np.cos(angles.T)
        return profile(AXES[seed] @ [sine * x, sine * y, cosine]) * sine / (4 * np.pi)

    theirs = cubature(f, [0, 0], [np.pi, 2 * np.pi], rule="genz-malik", rtol=RTOL)
    assert abs(theirs.estimate / truth - 1) <= RTOL
    ours = hs.Sphere(3).integrate(lambda x: profile(x @ AXES[seed]), rtol=RTOL, rng=seed)
    points = np.vstack(batches)
    return ours.points, len(points), len(np.unique(points, axis=0))


print("| Integrand | Ours | `cubature` | Its distinct points |\n| --- | ---: | ---: | ---: |")
for name, (profile, truth) in INTEGRANDS.items():
    medians = np.median([evaluations(profile, truth, seed) for seed in range(len(AXES))], axis=0)
    print("|", " | ".join([name, *(f"{median:,.0f}" for median in medians)]), "|")
