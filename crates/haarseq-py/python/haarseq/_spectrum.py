"""The distribution of a function's values over directions."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Reals, Rng, numbers, packed, real, wrong_shape
from ._function import Function, ran_out, run_options
from ._grid import WithGrids
from ._results import AccuracyWarning, Estimate, InputWarning, Stop
from ._symmetry import Symmetry, group
from ._tolerance import Tolerance

if TYPE_CHECKING:
    from ._core import Binned

# What can end a run before its tolerance is met, besides a budget.
OBSTACLES = {
    "precision": "the precision ran out after {} points",
    "asymmetry": "the symmetry does not hold closely enough for the tolerance, so the run ended "
    "after {} points",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Spectrum(Estimate[Reals]):
    """An `Estimate` of each bin's mass, with the mass on either side of the bins.

    The masses sum to the mean total intensity. Divide `value` by ``np.diff(edges)`` for a density.
    It is `doubtful` if a budget ran out before the initial grid of directions was complete, or if
    every intensity was 0.

    Attributes
    ----------
    edges
        The bins' edges.
    below, above
        The mass below the first edge, and above the last. The tolerance does not apply to them.
    """

    edges: Reals
    below: Estimate[float]
    above: Estimate[float]

    @property
    def outside(self) -> float:
        """The mass that is in no bin."""
        return self.below.value + self.above.value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Spectrum) and super().__eq__(other)


class WithSpectra(WithGrids):
    """The method `spectrum`, for directions and lines in three dimensions."""

    def spectrum(
        self,
        f: Callable[[Reals], ArrayLike | tuple[ArrayLike, ArrayLike]],
        edges: ArrayLike,
        *,
        width: float = 0.0,
        symmetry: Symmetry = None,
        check_symmetry: bool = True,
        rtol: float | None = None,
        atol: float | None = None,
        resolution: float | None = None,
        point_budget: SupportsIndex | None = None,
        time_budget: float | None = None,
        rng: Rng = None,
        workers: SupportsIndex = -1,
    ) -> Spectrum:
        """The distribution of the values of `f` over ``Sphere(3)`` or ``Grassmann(3, 1)``.

        It interpolates `f` from few directions, bins the interpolant, and adds directions where
        the error arises. Use it for a powder pattern or a density of states.

        Parameters
        ----------
        f
            It gets a batch of m points, as `sample` gives them, and returns the lines' positions,
            of shape ``(m,)`` or ``(m, lines)``. It may also return a tuple of positions and
            intensities, which must broadcast to the positions' shape and are otherwise 1. Several
            lines must therefore be the columns of one array, and never a tuple. Where lines cross,
            fewer evaluations are needed if each keeps its own column, so do not sort them.
        edges
            The rising edges of the bins, which may be unequal. As in ``numpy.histogram``, a bin
            includes its lower edge, and the last one its upper edge too.
        width
            The standard deviation of a Gaussian line. Its full width at half height is 2.3548
            times that.
        symmetry, check_symmetry
            As for `integrate`. The lines may come in another order at an image of a direction.
        rtol, atol
            Stop when the Euclidean norm of the bins' errors is at most `rtol` times that of their
            masses, or at most `atol`. With neither, `rtol` is 1e-3. It can be as low as 2e-7.
        resolution
            The width in degrees of the narrowest feature of `f` that must not be missed. By default
            the initial grid leaves gaps of up to 20 degrees.
        point_budget
            The most evaluations to spend. The default is ``2**18``.
        time_budget
            The seconds after which no more directions are evaluated.
        rng
            As for `sample`. Only the check of the symmetry is random.
        workers
            As for `sample`. The interpolation and the binning use one thread.

        Warns
        -----
        AccuracyWarning
            If the tolerance was not met, or the result is doubtful. One cause is a slightly broken
            symmetry, which passes the check but limits the accuracy.
        InputWarning
            If all the mass is outside the bins.

        Examples
        --------
        >>> import haarseq as hs
        >>> axial = hs.Sphere(3).spectrum(lambda u: u[:, 2] ** 2, [0, 0.25, 0.81], symmetry="mmm")
        >>> axial.value.round(3), round(axial.above.value, 3), axial.points < 100
        (array([0.5, 0.4]), 0.1, True)
        """
        if self.shape not in ((3,), (3, 1)):
            raise ValueError(f"only Sphere(3) and Grassmann(3, 1) have spectra, and not {self}")
        lines = Lines(f, self._layout)
        own_edges = np.array(numbers("edges", edges), np.float64)
        if own_edges.ndim != 1:
            raise wrong_shape("edges", own_edges.shape, ("bins + 1",))
        tolerance = Tolerance.parse(rtol, None if atol is None else real("atol", atol), None)
        options: _core.SpectrumOptions = {
            **run_options(point_budget, time_budget, check_symmetry, rng, workers),
            "edges": own_edges,
            "width": real("width", width),
            "symmetry": group(symmetry, "right"),
            "is_even": self.shape == (3, 1),
            "tolerance": tolerance.scalars(),
            "resolution": None if resolution is None else real("resolution", resolution),
        }
        return result(_core.spectrum(lines, options), own_edges, tolerance)


class Lines(Function):
    """The function of directions. Its values are a position and an intensity for each line."""

    def __call__(self, flat: Reals) -> Reals:
        count, lines = self._evaluate(flat)
        pair = lines if isinstance(lines, tuple) else (lines, 1.0)
        if len(pair) != 2:
            raise ValueError(f"f's tuple must be (positions, intensities), not {len(pair)} items")
        positions = numbers("the positions", pair[0])
        intensities = numbers("the intensities", pair[1])
        if positions.shape[:1] != (count,) or positions.ndim > 2:
            name = f"for a batch of {count} points, the positions"
            raise wrong_shape(name, positions.shape, (count,), (count, "lines"))
        try:
            intensities = np.broadcast_to(intensities, positions.shape)
        except ValueError:
            raise wrong_shape("the intensities", intensities.shape, positions.shape) from None
        return packed(np.stack([positions, intensities], axis=-1)).reshape(-1)

    def false_symmetry(self, rows: Sequence[Reals], values: Sequence[float]) -> ValueError:
        if self._layout.parts[0].shape == (3, 1) and np.allclose(rows[0], -rows[1]):
            return ValueError(
                f"f is {values[0]} at {self._text(rows[0])} and {values[1]} at its negative, but "
                "in Grassmann(3, 1) those are the same point; use Sphere(3)"
            )
        return super().false_symmetry(rows, values)


def result(binned: "Binned", edges: Reals, tolerance: Tolerance) -> Spectrum:
    """The spectrum, with a warning if it is less accurate than asked."""
    value, error, points = binned["value"], binned["error"], binned["points"]
    run = points, Stop(binned["stop"]), binned["doubtful"]
    sides = binned["below"], binned["above"]
    below, above = (Estimate(mass, bound, *run) for mass, bound in sides)
    spectrum = Spectrum(value, error, *run, edges=edges, below=below, above=above)

    faults = []
    if spectrum.stop is not Stop.TOLERANCE:
        obstacle = binned["obstacle"]
        cause = OBSTACLES[obstacle].format(points) if obstacle else ran_out(spectrum.stop, points)
        faults.append(
            f"{cause}, with an error of {np.hypot.reduce(error):.2g} "
            f"on a spectrum of size {np.hypot.reduce(np.abs(value)):.2g}"
            + ("; a spectrum of 0 needs atol" if tolerance.may_be_zero(spectrum) else "")
        )
    if spectrum.doubtful and (value.any() or spectrum.outside):
        faults.append("so few points may have missed a feature, so the error may be far larger")
    elif spectrum.doubtful:
        faults.append(f"every intensity was 0 at {points} points: try a finer resolution")
    if faults:
        warnings.warn("; ".join(faults), AccuracyWarning, stacklevel=3)
    elif spectrum.outside and not value.any():
        message = (
            f"all the mass is outside the bins: {sides[0][0]:.3g} below, {sides[1][0]:.3g} above"
        )
        warnings.warn(message, InputWarning, stacklevel=3)
    return spectrum
