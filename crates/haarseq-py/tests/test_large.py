"""One large matrix."""

import subprocess
import sys
from typing import Any

import haarseq as hs
import numpy as np
import pytest


@pytest.mark.parametrize("space", [hs.Orthogonal(1030), hs.Unitary(730), hs.Grassmann(9000, 120)])
def test_a_large_matrix_is_orthonormal_and_the_same_on_any_threads(space: Any) -> None:
    q = space.sample(2, rng=3, workers=1)[1]
    assert np.abs(q.conj().T @ q - np.eye(q.shape[1])).max() < 1e-12
    assert np.array_equal(q, space.sample(1, rng=3, skip=1, workers=3)[0])


@pytest.mark.skipif(sys.platform != "linux", reason="the peak of memory is read from /proc")
@pytest.mark.parametrize(
    "space", ["Orthogonal(1500)", "Unitary(900)", "Stiefel(2**16, 40)", "Stiefel(2**19, 5)"]
)
def test_one_matrix_takes_at_most_three_times_its_size(space: str) -> None:
    # The first call loads Sobol's table and starts the threads, whose memory is fixed.
    script = f"""
import haarseq as hs
def memory(name):
    return next(1024 * int(line.split()[1]) for line in open("/proc/self/status") if name in line)
hs.Orthogonal(256).sample(1, workers=2)
before = memory("VmRSS")
size = hs.{space}.sample(1, workers=2).nbytes
print((memory("VmHWM") - before) / size)
"""
    assert 1 <= float(subprocess.check_output([sys.executable, "-c", script])) <= 3
