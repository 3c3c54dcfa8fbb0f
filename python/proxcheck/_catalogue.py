"""What the request layer says of itself."""

import json

from . import _core
from ._options import options_in

_described = json.loads(_core.describe())

VERSION: str = _described["version"]
MOST_ENTRIES: int = _described["most_entries"]
PROBLEM_OPTIONS = options_in(_described["problem_options"])
COMMANDS = {name: options_in(command["options"])
            for name, command in _described["commands"].items()}
KEYWORDS = {option.name: option.keyword for options in COMMANDS.values() for option in options}
