"""The state of a space, on which each of its calls builds."""

from typing import Any, Generic

from . import _core
from ._arguments import Reals
from ._layout import Layout
from ._results import Points
from ._symmetry import Side, Symmetries, for_parts, group


class Base(Generic[Points]):
    """A native space, with the arguments of the constructor that made it.

    A pickle holds only the public class and those arguments, so it does not depend on the
    attributes here.
    """

    # Whether the user's points are a tuple with an array for each part, even if there is one part.
    _is_product = False

    def __init__(
        self, name: str, arguments: tuple[object, ...], native: _core.Space | None = None
    ) -> None:
        self._name = name
        self._arguments = arguments
        self._native = native or _core.Space(name)
        self._layout = Layout(self._native)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self._arguments))})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Base) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self.__reduce__())

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments

    def _points(self, rows: Reals) -> Points:
        """The points of these rows, in the form that the user gets."""
        arrays = self._layout.split(rows)
        return tuple(arrays) if self._is_product else arrays[0]  # type: ignore[return-value]

    def _quotient(self, symmetry: Symmetries, side: Side) -> _core.Space:
        """The native space in which a point and its images under the symmetry count as one."""
        if symmetry is None and side == "right":
            return self._native
        each = for_parts(symmetry, len(self._layout.parts)) if self._is_product else [symmetry]
        return self._native.quotient([group(own, side) for own in each])
