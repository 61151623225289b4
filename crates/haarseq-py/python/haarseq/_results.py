"""Estimates and rules, and the warnings that come with them."""

import enum
from dataclasses import dataclass, fields
from typing import Any, Generic, TypeVar

import numpy as np

from . import _core
from ._arguments import Reals

Points = TypeVar("Points")
Value = TypeVar("Value")

# Two attributes that only some estimates have. They are not fields of the dataclass, so `repr`,
# `astuple` and comparisons leave them out. Pickles hold them under these names, which therefore
# must never change. The checkpoint is bytes that start with the version of their format.
CHECKPOINT = "_checkpoint"
LOG_NORMALIZER = "_log_normalizer"


class AccuracyWarning(UserWarning):
    """A result missed its tolerance, a search was cut short, or an interval cannot be trusted."""


class InputWarning(UserWarning):
    """Something in the input was assumed, mended, left out or could not be measured."""


class Stop(str, enum.Enum):
    """Why a run took no more points. Each equals its text in the command's JSON."""

    EXACT = "exact"
    """The value is a closed form, or the sum over the whole of a finite space."""
    TOLERANCE = "tolerance"
    """The error is within the tolerance, or the search for a minimum has finished."""
    POINTS = "points"
    """The points ran out."""
    TIME = "time"
    """The time ran out."""

    def __str__(self) -> str:
        return self.value

    def __repr__(self) -> str:
        return f"Stop.{self.name}"


@dataclass(frozen=True)
class Scheme:
    """The points that contribute most to an estimate. The run may have used others too.

    Attributes
    ----------
    kind
        ``"rule"``, ``"orbits"``, or the name of a method.
    copies
        The number of independently randomised replicates of about the largest size.
    points_per_copy
        The mean number of points in one of those replicates.
    """

    kind: str
    copies: int
    points_per_copy: int


@dataclass(frozen=True)
class Estimate(Generic[Value]):
    """A value with its error bar. It prints with the digits that the error supports.

    Attributes
    ----------
    value
        A float, a complex number, or an array with the shape of one value of the integrand.
    error
        The half-width of a 95% interval about each entry of `value`. For a complex value, its
        real and imaginary parts are those of the value's two parts.
    points
        The number of evaluations, including those of any run that it resumed.
    stop
        Why no more were made.
    doubtful
        Whether a handful of points carry most of the variance. The true error may then be far
        larger than `error`.
    scheme
        The points that ``integrate`` used. None for a spectrum or a measure of a shape.
    """

    value: Value
    error: Value
    points: int
    stop: Stop
    doubtful: bool = False
    scheme: Scheme | None = None

    @property
    def log_normalizer(self) -> "Estimate[float] | None":
        """For a mean under ``log_weight=g``, the logarithm of the mean of ``exp(g)``. Else None."""
        return getattr(self, LOG_NORMALIZER, None)

    def __eq__(self, other: object) -> bool:
        # The generated method would ask for the truth of an array.
        if not isinstance(other, Estimate):
            return NotImplemented
        pairs = ((getattr(self, field.name), getattr(other, field.name)) for field in fields(self))
        return all(np.array_equal(a, b) if isinstance(a, np.ndarray) else a == b for a, b in pairs)

    def __str__(self) -> str:
        value, error = np.asarray(self.value), np.asarray(self.error)

        def entry(index: Any) -> str:
            v, e = value.flat[index], error.flat[index]
            first = _core.describe(v.real, e.real)
            if np.iscomplexobj(v):
                return f"({first}) + ({_core.describe(v.imag, e.imag)})j"
            return first

        indices = np.arange(value.size).reshape(value.shape)
        text = np.array2string(indices, separator=", ", formatter={"int": entry})
        return f"{text} (doubtful)" if self.doubtful else text


class Rule(tuple[Points, Reals]):
    """A quadrature rule, as the pair ``(points, weights)``. The weights are positive and sum to 1.

    Attributes
    ----------
    degree
        The rule is exact for polynomials up to this degree. It is 0 if the space is too large
        for any rule of that count: the points are then a lattice with equal weights. It is
        ``2**32 - 1`` if they are the whole of a finite space.
    """

    degree: int

    def __new__(cls, points: Points, weights: Reals, degree: int) -> "Rule[Points]":
        rule = super().__new__(cls, (points, weights))
        rule.degree = degree
        return rule

    @property
    def points(self) -> Points:
        """The points, in the form that ``sample`` gives."""
        return self[0]

    @property
    def weights(self) -> Reals:
        """A weight for each point."""
        return self[1]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.points, self.weights, self.degree)

    def __repr__(self) -> str:
        return f"<Rule of {len(self.weights)} points and degree {self.degree}>"
