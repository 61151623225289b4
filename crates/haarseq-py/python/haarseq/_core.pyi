from collections.abc import Callable
from typing import TypeAlias, TypedDict, final, type_check_only

import numpy as np
from numpy.typing import NDArray

from ._integrand import Integrand, LogWeight
from ._minimize import Objective
from ._spectrum import Lines

__all__ = [
    "VERSION",
    "Rule",
    "Space",
    "Symmetry",
    "describe",
    "distribution",
    "grid",
    "integrate",
    "integrate_weighted",
    "measure_arrays",
    "measure_file",
    "minimize",
    "quality",
    "radial_table",
    "spectrum",
]

_Reals: TypeAlias = NDArray[np.float64]

VERSION: str

@final
class Symmetry:
    def __new__(cls, given: str | _Reals, side: str) -> Symmetry: ...

@final
class Space:
    def __new__(cls, name: str) -> Space: ...
    def times(self, others: list[Space]) -> Space: ...
    def log_density(self, rows: _Reals) -> _Reals: ...
    def log_normalizer(self) -> float: ...
    def quotient(self, symmetries: list[Symmetry]) -> Space: ...
    def fixed_rule(self) -> str | None: ...
    def layouts(self) -> list[tuple[list[int], bool, int]]: ...
    def sample(
        self, rows: _Reals, method: str, seed: int, skip: int, workers: int | None
    ) -> None: ...
    def rule(self, count: int, seed: int, workers: int | None) -> Rule: ...
    def rule_of_degree(self, degree: int, seed: int, workers: int | None) -> Rule: ...

@final
class Rule:
    @property
    def count(self) -> int: ...
    @property
    def degree(self) -> int: ...
    def fill(self, rows: _Reals, workers: int | None) -> None: ...

@type_check_only
class RunOptions(TypedDict):
    point_budget: int | None
    time_budget: float | None
    check_symmetry: bool
    seed: int
    workers: int | None

@type_check_only
class IntegrateOptions(RunOptions):
    tolerance: tuple[float, float] | None
    is_each: bool
    method: str | None
    copies: int | None
    is_expensive: bool
    checkpoint: bytes | None

@type_check_only
class Mean(TypedDict):
    value: _Reals
    error: _Reals
    points: int
    stop: str
    doubtful: bool
    scheme: tuple[str, int, int] | None
    checkpoint: bytes

@type_check_only
class MinimizeOptions(RunOptions):
    resolution: float | None
    keep: int

@type_check_only
class Minima(TypedDict):
    rows: _Reals
    values: list[float]
    points: int
    stop: str

@type_check_only
class SpectrumOptions(RunOptions):
    edges: _Reals
    width: float
    symmetry: Symmetry
    is_even: bool
    tolerance: tuple[float, float]
    resolution: float | None

@type_check_only
class Binned(TypedDict):
    value: _Reals
    error: _Reals
    below: tuple[float, float]
    above: tuple[float, float]
    points: int
    stop: str
    doubtful: bool
    obstacle: str | None

@type_check_only
class GridOptions(TypedDict):
    count: int
    resolution: float | None
    symmetry: Symmetry
    region: tuple[list[float] | None, float] | None
    in_plane: bool
    workers: int | None

@type_check_only
class QualityOptions(TypedDict):
    quaternions: bool
    scalar_first: bool | None
    weights: _Reals | None
    symmetry: Symmetry
    region: tuple[list[float] | None, float] | None
    count: int | None
    workers: int | None

@type_check_only
class MeasureOptions(TypedDict):
    only: list[str] | None
    orders: list[int] | None
    extents: bool
    estimate: bool
    rtol: float
    count: int | None
    time_budget: float
    method: str | None
    seed: int
    workers: int | None

@type_check_only
class Reading(TypedDict):
    columns: list[str]
    balls: bool
    radii: str | None
    probe: float | None
    frame: int | None
    all_frames: bool
    without_water: bool

def integrate(space: Space, integrand: Integrand, options: IntegrateOptions) -> Mean: ...
def integrate_weighted(
    space: Space,
    integrand: Integrand,
    log_weight: LogWeight,
    options: IntegrateOptions,
    resolution: float | None,
    log_tolerance: float,
) -> tuple[Mean, tuple[float, float], bool]: ...
def distribution(family: str, n: int, numbers: _Reals) -> Space: ...
def radial_table(
    centre: list[float], is_rotation: bool, within: float, density: Callable[[_Reals], _Reals]
) -> _Reals: ...
def minimize(space: Space, objective: Objective, options: MinimizeOptions) -> Minima: ...
def spectrum(lines: Lines, options: SpectrumOptions) -> Binned: ...
def describe(value: float, error: float) -> str: ...
def grid(space: Space, options: GridOptions) -> tuple[_Reals, _Reals]: ...
def quality(name: str, rows: _Reals, options: QualityOptions) -> str: ...
def measure_file(path: str, reading: Reading, options: MeasureOptions) -> tuple[str, list[str]]: ...
def measure_arrays(
    points: _Reals,
    faces: tuple[NDArray[np.uint32], NDArray[np.uint32]] | None,
    radii: _Reals | None,
    options: MeasureOptions,
) -> tuple[str, list[str]]: ...
