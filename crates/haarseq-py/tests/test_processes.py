"""Pickles, forks, threads and Ctrl-C."""

import multiprocessing
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import haarseq as hs
import numpy as np
import pytest

SO3 = hs.SpecialOrthogonal(3)


def work(space: Any) -> list[Any]:
    """Calls that each use the threads, and their results."""
    points = space.sample(30_000, rng=1)
    return [
        points.sum(),
        space.integrate(abs, rtol=1e-2, rng=1),
        space.quality(points[:300]),
        hs.measure(points[:50, 0], radii=0.3, rtol=1e-2, rng=1),
    ]


def test_spaces_and_results_survive_a_pickle() -> None:
    space = hs.Product(hs.Stiefel(4, 2), hs.Unitary(2))
    assert repr(space) == "Product(Stiefel(4, 2), Unitary(2))"
    assert len({space, hs.Product(*space.parts), hs.Product(SO3), SO3}) == 3
    for original in [space, *work(SO3)]:
        data = pickle.dumps(original)
        assert pickle.loads(data) == original
        assert b"haarseq._" not in data
    rule = pickle.loads(pickle.dumps(SO3.rule(degree=5, rng=0)))
    assert repr(rule) == f"<Rule of {len(rule.weights)} points and degree 5>"
    assert np.array_equal(rule.points, SO3.rule(degree=5, rng=0)[0])


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")
def test_a_forked_child_does_not_wait_for_its_parents_threads() -> None:
    expected = work(SO3)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(work, [SO3, SO3]).get(timeout=120) == [expected, expected]


def test_calls_may_come_from_several_threads() -> None:
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, [SO3] * 4)) == [work(SO3)] * 4


@pytest.mark.parametrize(
    "call",
    [
        "so3.grid(resolution=0.8)",
        "hs.Orthogonal(1024).sample(128, method='random')",
        "hs.Unitary(4096).sample(1, workers=1)",
        "so3.quality(so3.sample(2 * 10**6), count=2 * 10**6)",
        "so3.integrate(abs, rtol=1e-15, point_budget=2**60)",
        "hs.measure(hs.Cube(3).sample(99), radii=0.1, rtol=1e-15, time_budget=1e6)",
    ],
)
def test_ctrl_c_ends_a_long_call(call: str) -> None:
    # Each call would take many seconds or more. The timer can fire only if it releases the lock.
    script = f"""
import _thread, threading, haarseq as hs
so3 = hs.SpecialOrthogonal(3)
threading.Timer(0.5, _thread.interrupt_main).start()
try:
    {call}
except KeyboardInterrupt:
    print(len(so3.sample(10**4)))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert (run.returncode, run.stdout.strip(), run.stderr) == (0, b"10000", b"")
