"""Checks of the arguments that several calls take. Each error names its argument."""

import contextlib
import math
import operator
import os
import sys
from collections.abc import Sequence
from typing import Any, Literal, Protocol, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Reals: TypeAlias = NDArray[np.float64]
Method: TypeAlias = Literal[
    "sobol", "halton", "lattice", "random", "veech", "convolution", "thue-morse"
]
# It is quoted so that `numpy.random`, which is slow to import, loads only when it is used.
Rng: TypeAlias = """(
    SupportsIndex
    | Sequence[int]
    | NDArray[np.integer[Any]]
    | np.random.SeedSequence
    | np.random.BitGenerator
    | np.random.Generator
    | np.random.RandomState
    | None
)"""

MOST = 2**64 - 1
MOST_WORKERS = 1024


class Rotations(Protocol):
    """One rotation or many, as SciPy's ``Rotation`` holds them. SciPy is never imported."""

    def as_quat(self) -> Any: ...
    def as_matrix(self) -> Any: ...


def whole(name: str, value: SupportsIndex, least: int = 0, most: int | None = MOST) -> int:
    """An integer within its limits."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    number = operator.index(value)
    if number < least:
        raise ValueError(f"{name} is {number}, and must be at least {least}")
    if most is not None and number > most:
        raise ValueError(f"{name} must be at most {most}")
    return number


def real(name: str, value: float) -> float:
    """A number that is neither negative nor NaN."""
    if isinstance(value, bool | np.complexfloating) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a real number, not {type(value).__name__}")
    if not value >= 0:
        raise ValueError(f"{name} is {value}, and must be at least 0")
    return math.inf if isinstance(value, int) and value > sys.float_info.max else float(value)


def text(name: str, value: str) -> str:
    """A name, such as a method's or a group's."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {type(value).__name__}")
    return value


def seed(rng: Rng) -> int:
    """An integer of up to 64 bits is the seed itself, as it is for the command. Anything else
    that ``numpy.random.default_rng`` takes draws one."""
    if rng is None:
        return int.from_bytes(os.urandom(8), "little")
    if isinstance(rng, int | np.integer) and int(rng) <= MOST:
        return whole("rng", int(rng))
    source: Any = rng
    try:
        generator = np.random.default_rng(source)
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"rng must be something that numpy.random.default_rng takes: {error}") from None
    return int(generator.integers(MOST, dtype=np.uint64, endpoint=True))


def is_repeatable(rng: Rng) -> bool:
    """Whether `rng` gives the same seed at every call. A generator moves on as it is used."""
    if rng is None or isinstance(rng, int):
        return rng is not None
    return not isinstance(rng, np.random.Generator | np.random.BitGenerator | np.random.RandomState)


def threads(workers: SupportsIndex) -> int | None:
    """The number of threads, or None for one on each core."""
    count = whole("workers", workers, -1, MOST_WORKERS)
    if count == 0:
        raise ValueError("workers is 0, and must be positive, or -1 for all cores")
    return None if count == -1 else count


def as_matrices(values: Any) -> Any:
    """The matrices of a SciPy ``Rotation``, or of a list of them. Anything else is unchanged."""
    items = values if isinstance(values, list | tuple) and values else [values]
    if not all(hasattr(item, "as_quat") for item in items):
        return values
    return np.concatenate([np.reshape(item.as_matrix(), (-1, 3, 3)) for item in items])


def numbers(name: str, values: ArrayLike, *, may_be_complex: bool = False) -> NDArray[Any]:
    """An array of numbers, from which no imaginary part or mask will be silently dropped."""
    if hasattr(values, "mask") and isinstance(values, np.ma.MaskedArray) and np.any(values.mask):
        raise ValueError(f"{name} must have no masked entries")
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{name} must be a rectangular array: {error}") from None
    if array.dtype.kind not in ("biufc" if may_be_complex else "biuf"):
        found = type(values).__name__ if array.ndim == 0 else array.dtype
        raise TypeError(f"{name} must be {'' if may_be_complex else 'real '}numbers, not {found}")
    return array


def packed(array: NDArray[Any], dtype: type[np.generic] = np.float64) -> NDArray[Any]:
    """The same numbers in C order and this type, copied only if they are not so already."""
    return np.require(array, dtype, ["C", "A", "E"])


def wrong_shape(name: str, found: Sequence[int], *expected: Sequence[int | str]) -> ValueError:
    """The error for an array that has none of the `expected` shapes."""
    shapes = " or ".join(str(tuple(shape)).replace("'", "") for shape in expected)
    return ValueError(f"{name} must have shape {shapes}, and the shape is {tuple(found)}")


def check_room(what: str, numbers: int) -> None:
    """Refuses more numbers than the machine could hold.

    A system that overcommits would grant them, and then kill the process as they are filled.
    """
    size = 8 * numbers
    if size > 1 << 28 and size > _memory():
        gigabytes = f"{size / 1e9:.3g} GB" if size < 1e300 else "endless memory"
        raise MemoryError(f"{what} need {gigabytes}, which is more than this machine has")


def _memory() -> int:
    """The bytes of physical memory, or where the system does not say, those of an address space."""
    size = 0
    if sys.platform == "win32":
        import ctypes

        # MEMORYSTATUSEX has eight words. The first holds its own size, and the second the total.
        status = (ctypes.c_uint64 * 8)(64)
        if ctypes.windll.kernel32.GlobalMemoryStatusEx(status):
            size = status[1]
    else:
        with contextlib.suppress(AttributeError, ValueError, OSError):
            size = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return size if size > 0 else min(sys.maxsize, 1 << 47)
