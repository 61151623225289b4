"""Our points on the sphere beside random ones, and the errors of the means that they give.

The plot goes to the file that the argument names. It is the README's picture,
`docs/images/points-and-errors.svg`.
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import haarseq as hs
import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Profile = Callable[[Reals], Reals]

SPHERE = hs.Sphere(3)
SHOWN = 400
COUNTS = 2 ** np.arange(4, 13)
SEEDS = 32
COLOURS = {"random": "#d55e00", "sobol": "#009e73", "lattice": "#0072b2", "rule": "#000000"}
# Each integrand is a function of the height z, which is uniform on [−1, 1], with its exact mean.
INTEGRANDS: dict[str, tuple[Profile, float]] = {
    "Smooth: exp(10z)": (lambda z: np.exp(10 * z), np.sinh(10) / 10),
    "With a kink: |z − 0.3|": (lambda z: abs(z - 0.3), (1 + 0.3**2) / 2),
}
# Each seed has its own axis for z, so that no method gains from lining up with the integrand.
AXES = SPHERE.sample(SEEDS, method="random", rng=SEEDS)


def estimate(profile: Profile, method: str, count: int, seed: int) -> float:
    if method == "rule":
        points, weights = SPHERE.rule(count, rng=seed)
        return weights @ profile(points @ AXES[seed])
    return profile(SPHERE.sample(count, method=method, rng=seed) @ AXES[seed]).mean()


def rms_error(profile: Profile, truth: float, method: str, count: int) -> float:
    means = np.array([estimate(profile, method, count, seed) for seed in range(SEEDS)])
    return np.sqrt(np.mean((means / truth - 1) ** 2))


# With a fixed salt and no date, every run writes the same file.
matplotlib.rcParams.update({"svg.hashsalt": "haarseq", "font.size": 11})
figure = Figure(figsize=(11, 3), layout="constrained", facecolor="white")
panels = figure.subplots(1, 4, width_ratios=[4, 4, 5, 5])

titles = {"random": "Random points", "lattice": "Our points (lattice)"}
for panel, (method, title) in zip(panels[:2], titles.items(), strict=True):
    x, y, z = SPHERE.sample(SHOWN, method=method, rng=0).T
    panel.add_patch(Circle((0, 0), 1, facecolor="0.96", edgecolor="0.7"))
    panel.plot(x[z > 0], y[z > 0], ".", color=COLOURS[method], markersize=6)
    panel.set(title=title, aspect="equal")
    panel.set_axis_off()

for panel, (name, (profile, truth)) in zip(panels[2:], INTEGRANDS.items(), strict=True):
    errors = {method: [rms_error(profile, truth, method, n) for n in COUNTS] for method in COLOURS}
    for method, colour in COLOURS.items():
        label = method if method == "random" else f"our {method}"
        panel.loglog(COUNTS, errors[method], color=colour, label=label)
    panel.set(title=name, xlabel="Evaluations")
    panel.minorticks_off()
    for method in ("random", "rule"):
        print(f"{name:22}  {method:6}  error of {COUNTS[-1]} points {errors[method][-1]:.1e}")

panels[2].set_ylabel("RMS relative error")
figure.legend(handles=panels[2].lines, loc="outside right center", frameon=False)

path = sys.argv[1] if len(sys.argv) > 1 else Path(tempfile.gettempdir(), "points_and_errors.svg")
figure.savefig(path, metadata={"Date": None})
