"""The clock of the Python benchmarks."""

import statistics
import time
from collections.abc import Callable


def timed(work: Callable[..., object], *arguments: object) -> float:
    """The median seconds of `work(*arguments)`, over at least three runs and 0.15 s."""
    times: list[float] = []
    end = time.perf_counter() + 0.15
    while len(times) < 3 or time.perf_counter() < end:
        start = time.perf_counter()
        work(*arguments)
        times.append(time.perf_counter() - start)
    return statistics.median(times)
