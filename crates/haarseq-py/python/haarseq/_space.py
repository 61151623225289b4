"""The base class of every space. Each of its calls is written in a module of its own."""

from ._integrate import Averaging
from ._minimize import Minimizing
from ._results import Points
from ._sampling import Sampling


class Space(Sampling[Points], Averaging[Points], Minimizing[Points]):
    """The base of every space. Spaces are immutable, and can be compared, hashed and pickled."""
