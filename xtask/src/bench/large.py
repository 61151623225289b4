"""Times one large matrix, lattice sets and grids beside their peers, and prints JSON.

The two sides of a ratio take turns, so that a slow spell of the machine falls on both.
"""

import itertools
import json
import math
import statistics
import time
from collections.abc import Callable
from functools import partial

import haarseq as hs
import numpy as np
from numpy.typing import NDArray
from orix.quaternion import symmetry
from orix.sampling import get_sample_fundamental
from scipy.stats import ortho_group, unitary_group, vonmises_fisher
from timing import timed

Work = Callable[[], object]
ROUNDS = 5
# A call that takes longer than so many seconds is timed once a round, in fewer rounds.
LONG, LONG_ROUNDS = 0.3, 3

rng = np.random.Generator(np.random.SFC64(0))
seeds = itertools.count()
figures: dict[str, float] = {}


def once(work: Work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def compare(name: str, ours: Work, peer: Work) -> None:
    """Records the median seconds of each side over the rounds."""
    first = [once(ours), once(peer)]
    if min(first) > LONG:
        rounds = [first] + [[once(ours), once(peer)] for _ in range(LONG_ROUNDS - 1)]
    else:
        rounds = [[timed(ours), timed(peer)] for _ in range(ROUNDS)]
    figures[name], figures[f"{name}-peer"] = map(statistics.median, zip(*rounds, strict=True))


def sample(space: hs.Space, count: int, method: str = "sobol", workers: int = 1) -> Work:
    """Each call has a new seed."""
    return lambda: space.sample(count, method=method, rng=next(seeds), workers=workers)


def frame(n: int, k: int) -> NDArray[np.float64]:
    q, r = np.linalg.qr(rng.standard_normal((n, k)))
    return q * np.sign(np.diagonal(r))


def bases(n: int, count: int) -> NDArray[np.float64]:
    """The first `count` vectors of independent random orthonormal bases."""
    return np.vstack([frame(n, min(n, count - first)).T for first in range(0, count, n)])


def gain(vectors: NDArray[np.float64]) -> float:
    """The RMS error of random points on |u·x| over that of these, for a random unit vector u.

    It is exact, since E |u·x|·|u·y| = (2/πn)·(√(1 − c²) + c·asin c), where c = x·y.
    """
    count, n = vectors.shape
    square = math.exp(2 * (math.lgamma(n / 2) - math.lgamma((n + 1) / 2))) / math.pi
    total = 0.0
    for part in np.array_split(vectors, count // 256):
        c = np.clip(part @ vectors.T, -1, 1)
        total += np.sum(2 / (np.pi * n) * (np.sqrt(1 - c * c) + c * np.arcsin(c)) - square)
    return math.sqrt((1 / n - square) * count / total)


for n, count in [(n, 1) for n in (32, 64, 200, 512, 1024, 2048, 4096)] + [(200, 3), (1024, 8)]:
    peer = partial(ortho_group.rvs, n, count, random_state=rng)
    compare(f"large-o{n}x{count}", sample(hs.Orthogonal(n), count), peer)
for n in (64, 128, 256, 512, 1024):
    peer = partial(unitary_group.rvs, n, random_state=rng)
    compare(f"large-u{n}", sample(hs.Unitary(n), 1), peer)
for n, k in ((784, 128), (4096, 64)):
    compare(f"large-frame{n}", sample(hs.Stiefel(n, k), 1), partial(frame, n, k))
# Each side makes its distribution once, and the mean direction is along no axis.
for n, count in ((3, 100_000), (100, 10_000)):
    mu = np.full(n, n**-0.5)
    peer = partial(vonmises_fisher(mu, 50).rvs, count, random_state=rng)
    compare(f"large-vmf{n}", sample(hs.VonMisesFisher(mu, 50), count), peer)
group = hs.Orthogonal(1024)
compare("large-threads", sample(group, 1, workers=2), sample(group, 1))

# The first call searches for the set, and the timed ones only rotate it.
lattice = sample(hs.Grassmann(20, 1), 1000, "lattice")
figures["large-lattice-first"] = once(lattice)
compare("large-lattice", lattice, partial(bases, 20, 1000))
for n, count in ((50, 5120), (784, 1280)):
    lattice = sample(hs.Grassmann(n, 1), count, "lattice")
    figures[f"large-lines{n}-first"] = once(lattice)
    figures[f"large-lines{n}"] = statistics.median(gain(lattice()[:, :, 0]) for _ in range(3))
    figures[f"large-lines{n}-peer"] = statistics.median(gain(bases(n, count)) for _ in range(3))

# orix's resolution is a mean spacing. Its covering radius is measured, and shown beside its count.
so3 = hs.SpecialOrthogonal(3)
for degrees, name in ((10, "C1"), (5, "O")):
    ours = partial(so3.grid, resolution=degrees, symmetry=name)
    peer = partial(get_sample_fundamental, degrees, point_group=getattr(symmetry, name))
    # This also lets orix compile its code before it is timed.
    for side, points in (("", ours()), ("-peer", peer().to_matrix())):
        quality = so3.quality(points, symmetry=name, count=len(points))
        figures[f"large-grid{degrees}{side}-count"] = len(points)
        figures[f"large-grid{degrees}{side}-radius"] = quality.covering_radius_degrees
    compare(f"large-grid{degrees}", ours, peer)
print(json.dumps(figures))
