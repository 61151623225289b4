"""One mean over O(8), split among Dask's workers. `Client(address)` runs it on a cluster."""

import haarseq as hs
import numpy as np
from dask.distributed import Client

PARTS, SIZE = 8, 2**14  # A part whose size is a power of 2 is an even set by itself.
group = hs.Orthogonal(8)


def mean(seed: int, skip: int, count: int) -> float:
    matrices = group.sample(count, rng=seed, skip=skip, workers=1)
    return float(np.exp(np.trace(matrices, axis1=1, axis2=2) / 2).mean())


if __name__ == "__main__":
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        parts = [client.submit(mean, 7, part * SIZE, SIZE) for part in range(PARTS)]
        split = np.mean(client.gather(parts))
    print(f"in {PARTS} parts  {split:.12f}")
    print(f"in one call {mean(7, 0, PARTS * SIZE):.12f}")
