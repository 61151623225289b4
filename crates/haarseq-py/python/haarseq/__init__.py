"""Evenly spread rotations, frames and subspaces, and averages over them with an error bar.

Make a space, and ask it for points (``sample``), a quadrature rule (``rule``), a mean
(``integrate``), a minimum (``minimize``), a search grid (``grid``), the distribution of a
function's values (``spectrum``) or the evenness of your own points (``quality``). ``measure`` gives
the volume, area, mean width, mean shadow (projected area) and bounding box of a shape.

``VonMisesFisher``, ``Bingham``, ``MatrixFisher`` and ``Radial`` are distributions. They are spaces
too, with ``sample``, ``rule``, ``integrate`` and ``minimize``.

>>> import haarseq as hs
>>> so3 = hs.SpecialOrthogonal(3)
>>> so3.sample(1000, rng=0).shape
(1000, 3, 3)
>>> round(so3.integrate(lambda r: r[:, 0, 0] ** 2, rng=0).value, 10)
0.3333333333
"""

from ._core import VERSION as _VERSION
from ._distributions import Bingham, MatrixFisher, Radial, VonMisesFisher
from ._measure import measure
from ._minimize import LocalMinimum, Minimum
from ._reports import Body, Box, Column, Hull, Measures, Quality, Radii, Width
from ._results import AccuracyWarning, Estimate, InputWarning, Rule, Scheme, Stop
from ._space import Space
from ._spaces import (
    ComplexSphere,
    Cube,
    Grassmann,
    Orthogonal,
    Product,
    SpecialOrthogonal,
    SpecialUnitary,
    Sphere,
    Stiefel,
    Unitary,
)
from ._spectrum import Spectrum

__version__: str = _VERSION

__all__ = [
    "AccuracyWarning",
    "Bingham",
    "Body",
    "Box",
    "Column",
    "ComplexSphere",
    "Cube",
    "Estimate",
    "Grassmann",
    "Hull",
    "InputWarning",
    "LocalMinimum",
    "MatrixFisher",
    "Measures",
    "Minimum",
    "Orthogonal",
    "Product",
    "Quality",
    "Radial",
    "Radii",
    "Rule",
    "Scheme",
    "Space",
    "SpecialOrthogonal",
    "SpecialUnitary",
    "Spectrum",
    "Sphere",
    "Stiefel",
    "Stop",
    "Unitary",
    "VonMisesFisher",
    "Width",
    "measure",
]

# A pickle names a class by its module, and must outlive any change to the private ones.
for _name in __all__:
    globals()[_name].__module__ = __name__
