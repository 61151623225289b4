"""The NMR powder pattern of a chemical shift tensor, from random directions and to a tolerance."""

import haarseq as hs
import numpy as np
from numpy.typing import NDArray

SHIFTS = np.array([-40.0, 10.0, 30.0])  # The tensor's principal values, in ppm.
AXIS = np.linspace(-60, 50, 221)
WIDTH = 1.5


def spectra(fields: NDArray[np.float64]) -> NDArray[np.float64]:
    """A Gaussian line for each direction of the field: from shape (m, 3) to (m, 221)."""
    centres = fields**2 @ SHIFTS
    return np.exp(-0.5 * ((AXIS - centres[:, None]) / WIDTH) ** 2)


pattern = hs.Sphere(3).integrate(spectra, rtol=1e-6, rng=0)

# Today: as many random directions.
fields = np.random.default_rng(0).standard_normal((pattern.points, 3))
today = spectra(fields / np.linalg.norm(fields, axis=1, keepdims=True)).mean(axis=0)

size = np.linalg.norm(pattern.value)
print(f"{pattern.points} directions")
print(f"today         relative error {np.linalg.norm(today - pattern.value) / size:.1e}")
print(f"with_haarseq  relative error {np.linalg.norm(pattern.error) / size:.1e}")
