"""Times the Python peers, and prints the seconds that one item takes as JSON."""

import itertools
import json
import time

import numpy as np
import trimesh
from scipy.spatial import ConvexHull
from scipy.stats import ortho_group, qmc, unitary_group

rng = np.random.Generator(np.random.SFC64(0))


def timed(work, items=1):
    """The median of at least three runs and 0.15 s."""
    times = []
    while len(times) < 3 or sum(times) < 0.15:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return float(np.median(times)) / items


def batched(group, n):
    """The best of several sizes of batch."""
    counts = {max(4, numbers // (n * n)) for numbers in (1 << 13, 1 << 16, 1 << 19)}
    return min(timed(lambda: group.rvs(n, size=count, random_state=rng), count) for count in counts)


def shadows(points):
    points = np.array(points, dtype=float)
    planes = ortho_group.rvs(points.shape[1], size=1000, random_state=rng)[:, :, :2]
    return timed(lambda: [ConvexHull(shadow).volume for shadow in points @ planes], len(planes))


def torus():
    """The time to a 95% interval of 0.1%, from the cost and spread of some directions."""
    mesh = trimesh.creation.torus(1, 0.4, major_sections=250, minor_sections=200)
    directions = trimesh.unitize(rng.standard_normal((30, 3)))
    mesh.projected(directions[0])
    start = time.perf_counter()
    areas = np.array([mesh.projected(direction).area for direction in directions])
    each = (time.perf_counter() - start) / len(areas)
    return each * (1.96 * areas.std(ddof=1) / areas.mean() / 1e-3) ** 2


seconds = {f"scipy-o{n}": batched(ortho_group, n) for n in (3, 4, 8, 16, 64)}
seconds["scipy-u4"] = batched(unitary_group, 4)
seconds["scipy-halton"] = timed(lambda h=qmc.Halton(32, rng=0): h.random(1 << 13), 32 << 13)

corners = [(9, 6, 6), (12, 4, 0), (0, 12, 8), (6, 0, 12)]
kirkman = {point for corner in corners for point in itertools.product(*((x, -x) for x in corner))}
seconds["qhull-kirkman"] = shadows(sorted(kirkman))
seconds["qhull-tesseract"] = shadows(list(itertools.product((0, 1), repeat=4)))
for dimension, count in ((3, 10**6), (5, 10**4)):
    cloud = rng.standard_normal((count, dimension))
    seconds[f"qhull-hull{dimension}"] = timed(lambda: ConvexHull(cloud))
seconds["trimesh-torus"] = torus()
print(json.dumps(seconds))
