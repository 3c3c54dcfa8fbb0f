"""A test oracle for stochastic proximal point methods.

Each command of the program proxcheck is a function here, and each flag a keyword:

>>> import proxcheck as pc
>>> pc.certify("builtin:diagonal", method="l-svrp", gamma="1/2", p="1/2").verdict
'holds'

An int, a Fraction, a Decimal or a str is read exactly. A float is its exact binary value.
"""

from . import _commands
from ._catalogue import VERSION
from ._commands import *  # noqa: F401, F403
from ._errors import InputError as InputError
from ._errors import Unsupported as Unsupported
from ._problem import Problem as Problem
from ._result import Result as Result
from ._result import Run as Run

__version__: str = VERSION

for _public in (InputError, Unsupported, Problem, Result, Run):
    _public.__module__ = __name__
for _name in _commands.__all__:
    getattr(_commands, _name).__module__ = __name__
