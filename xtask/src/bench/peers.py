"""Times our package and the Python peers, and prints the seconds for one item as JSON."""

import itertools
import json
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial

import haarseq as hs
import numpy as np
import trimesh
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation
from scipy.stats import ortho_group, qmc, unitary_group
from timing import timed

rng = np.random.Generator(np.random.SFC64(0))


def batched(sample: Callable[[int], object], numbers_each: int) -> float:
    """The time for one point, with the best of several sizes of batch."""
    counts = {max(4, numbers // numbers_each) for numbers in (1 << 13, 1 << 16, 1 << 19)}
    return min(timed(sample, count) / count for count in counts)


def import_time() -> float:
    """What `import haarseq` adds to NumPy's import, in a new interpreter."""
    script = "import numpy, time; t = time.perf_counter(); import haarseq"
    script += "; print(time.perf_counter() - t)"
    return float(subprocess.check_output([sys.executable, "-c", script]))


def shadows(vertices: list[tuple[int, ...]]) -> float:
    points = np.array(vertices, dtype=float)
    planes = ortho_group.rvs(points.shape[1], size=1000, random_state=rng)[:, :, :2]
    return timed(lambda: [ConvexHull(shadow).volume for shadow in points @ planes]) / len(planes)


def torus() -> float:
    """The time to a 95% interval of 0.1%, from the cost and spread of some directions."""
    mesh = trimesh.creation.torus(1, 0.4, major_sections=250, minor_sections=200)
    directions = trimesh.unitize(rng.standard_normal((30, 3)))
    mesh.projected(directions[0])
    start = time.perf_counter()
    areas = np.array([mesh.projected(direction).area for direction in directions])
    each = (time.perf_counter() - start) / len(areas)
    return each * (1.96 * areas.std(ddof=1) / areas.mean() / 1e-3) ** 2


seconds = {"python-import": import_time()}
for n in (3, 4, 8, 16, 64):
    seconds[f"scipy-o{n}"] = batched(partial(ortho_group.rvs, n, random_state=rng), n * n)
    seconds[f"python-o{n}"] = batched(partial(hs.Orthogonal(n).sample, rng=0, workers=1), n * n)
seconds["scipy-u4"] = batched(partial(unitary_group.rvs, 4, random_state=rng), 16)
seconds["scipy-so3"] = batched(partial(Rotation.random, rng=rng), 9)
rotations = partial(hs.SpecialOrthogonal(3).sample, rng=0, workers=1)
seconds["python-so3"] = batched(rotations, 9)
seconds["python-ten"] = timed(rotations, 10)
seconds["scipy-halton"] = timed(qmc.Halton(32, rng=0).random, 1 << 13) / (32 << 13)

corners = [(9, 6, 6), (12, 4, 0), (0, 12, 8), (6, 0, 12)]
kirkman = {point for corner in corners for point in itertools.product(*((x, -x) for x in corner))}
seconds["qhull-kirkman"] = shadows(sorted(kirkman))
seconds["qhull-tesseract"] = shadows(list(itertools.product((0, 1), repeat=4)))
for dimension, count in ((3, 10**6), (5, 10**4)):
    cloud = rng.standard_normal((count, dimension))
    seconds[f"qhull-hull{dimension}"] = timed(ConvexHull, cloud)
seconds["trimesh-torus"] = torus()
print(json.dumps(seconds))
