"""What the calls that evaluate a user's function share: `integrate`, `minimize` and `spectrum`."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from ._arguments import Reals, Rng, numbers, real, seed, threads, whole, wrong_shape
from ._layout import Layout
from ._results import Stop

if TYPE_CHECKING:
    from ._core import RunOptions


def run_options(
    point_budget: SupportsIndex | None,
    time_budget: float | None,
    check_symmetry: bool,
    rng: Rng,
    workers: SupportsIndex,
    *,
    least_points: int = 1,
) -> "RunOptions":
    """The arguments that all these calls take, checked and in the native code's form."""
    points = None if point_budget is None else whole("point_budget", point_budget, least_points)
    return {
        "point_budget": points,
        "time_budget": None if time_budget is None else real("time_budget", time_budget),
        "check_symmetry": bool(check_symmetry),
        "seed": seed(rng),
        "workers": threads(workers),
    }


def ran_out(stop: Stop, points: int) -> str:
    """The start of the warning for a run that one of its budgets has ended."""
    return f"{'time_budget' if stop is Stop.TIME else 'point_budget'} ran out after {points} points"


class Function:
    """A user's function of points, as the native code sees it.

    The native code calls a subclass with a flat array of rows, and gets a flat array of values. It
    calls `bad_value` and `false_symmetry` for errors that show points in the user's own shape.
    """

    # The names of the function and of its values in errors, and the text of `bad_value`.
    ARGUMENT = "f"
    VALUES = "the function's values"
    BAD_VALUE = "the function is {value} at the point {point}"

    def __init__(self, function: Callable[..., Any], layout: Layout) -> None:
        if not callable(function):
            raise TypeError(f"{self.ARGUMENT} must be callable, not {type(function).__name__}")
        self._function, self._layout = function, layout

    def _evaluate(self, flat: Reals) -> tuple[int, Any]:
        """The number of points in a batch, and what the function returns for them."""
        rows = flat.reshape(-1, self._layout.length)
        return len(rows), self._function(*self._layout.split(rows))

    def _scalars(self, flat: Reals) -> NDArray[Any]:
        """The values of a function that has one real value at each point."""
        count, returned = self._evaluate(flat)
        values = numbers(self.VALUES, returned)
        if values.shape != (count,):
            raise wrong_shape(
                f"for a batch of {count} points, {self.VALUES}", values.shape, [count]
            )
        return values

    def _text(self, row: Reals) -> str:
        """A point with all its digits."""
        parts = self._layout.split(row[None])
        texts = (np.array2string(part[0], separator=", ", floatmode="unique") for part in parts)
        return " and ".join(texts)

    def bad_value(self, value: float, row: Reals) -> ValueError:
        """The error for NaN at a point, or for an infinity that the call does not allow."""
        name = "NaN" if np.isnan(value) else value
        return ValueError(self.BAD_VALUE.format(value=name, point=self._text(row)))

    def false_symmetry(self, rows: Sequence[Reals], values: Sequence[float]) -> ValueError:
        """The error for different values at a point and at its image."""
        point, image = map(self._text, rows)
        return ValueError(
            f"the function does not have the symmetry: it is {values[0]} at the point {point}, "
            f"and {values[1]} at its image {image}; check the group's axes and side, or pass "
            "check_symmetry=False"
        )
