"""The EPR powder pattern of a rhombic g tensor, by `spectrum` and by triangles on an octant.

The triangles are the method of Alderman, Solum and Grant, which most simulation programs use. Both
are compared with the true pattern, and all three are plotted to the file that the argument names.
"""

import itertools
import sys
import tempfile
from pathlib import Path

import haarseq as hs
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

Reals = NDArray[np.float64]

G = np.array([1.9, 2.05, 2.3])
UNIT_FIELD = 678.75  # The field in mT at which g = 1 resonates, at 9.5 GHz.
EDGES = np.linspace(285, 365, 401)


def resonance(directions: Reals) -> Reals:
    return UNIT_FIELD / np.linalg.norm(directions * G, axis=-1)


def true_pattern() -> Reals:
    """At each azimuth g² is linear in z², and z is uniform, so only the azimuth is integrated."""
    azimuths = (np.arange(20_000) + 0.5) * np.pi / 40_000
    equator = (G[0] * np.cos(azimuths)) ** 2 + (G[1] * np.sin(azimuths)) ** 2
    z_squared = ((UNIT_FIELD / EDGES[:, None]) ** 2 - equator) / (G[2] ** 2 - equator)
    return -np.diff(np.sqrt(z_squared.clip(0, 1)).mean(axis=1))


def count(n: int) -> int:
    return (n + 1) * (n + 2) // 2


def by_triangles(n: int) -> Reals:
    """The pattern from `count(n)` directions, with the field linear on each triangle."""
    cells = np.indices((n, n)).reshape(2, -1).T[:, None]
    pairs = np.vstack([cells + np.array([[tip, tip], [1, 0], [0, 1]]) for tip in (0, 1)])
    corners = np.dstack([pairs, n - pairs.sum(axis=2)])
    corners = corners[corners.min(axis=(1, 2)) >= 0]
    corners = corners / np.linalg.norm(corners, axis=2, keepdims=True)
    cosines = (corners * np.roll(corners, 1, axis=1)).sum(axis=(1, 2))
    masses = np.arctan2(abs(np.linalg.det(corners)), 1 + cosines) * 4 / np.pi

    # A linear function's distribution on a triangle is a tent. The 1e-9 keeps its corners apart.
    a, b, c = (np.sort(resonance(corners), axis=1) + np.array([-1e-9, 0, 1e-9])).T

    def below(field: float) -> float:
        x = np.clip(field, a, c)
        rising, falling = (x - a) ** 2 / (b - a), c - a - (c - x) ** 2 / (c - b)
        return float(masses @ (np.where(x < b, rising, falling) / (c - a)))

    return np.diff([below(edge) for edge in EDGES])


truth = true_pattern()
ours = hs.Sphere(3).spectrum(resonance, EDGES, symmetry="mmm", rtol=1e-3)
as_many = next(n for n in itertools.count() if count(n) >= ours.points)

figure = Figure(figsize=(8, 4.5), layout="constrained")
axes = figure.subplots(subplot_kw={"xlabel": "Field (mT)", "ylabel": "Absorption (1/mT)"})
centres, widths = (EDGES[1:] + EDGES[:-1]) / 2, np.diff(EDGES)
axes.plot(centres, truth / widths, color="0.8", linewidth=5, label="true pattern")
axes.plot(centres, by_triangles(as_many) / widths, "r", label="triangles, as many directions")
axes.plot(centres, ours.value / widths, "b", linewidth=1, label="spectrum")
axes.legend()
path = sys.argv[1] if len(sys.argv) > 1 else Path(tempfile.gettempdir(), "powder_average.svg")
figure.savefig(path)
print(f"The plot is in {path}\n")

print("method     directions  true relative error")
rows = [("triangles", count(n), by_triangles(n)) for n in (160, 80, 40, as_many)]
for name, directions, masses in [*rows, ("spectrum", ours.points, ours.value)]:
    error = np.linalg.norm(masses - truth) / np.linalg.norm(truth)
    print(f"{name:9}  {directions:10}  {error:.1e}")
