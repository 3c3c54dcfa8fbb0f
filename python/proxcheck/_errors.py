import re
from collections.abc import Iterator
from contextlib import contextmanager

from . import _core
from ._catalogue import KEYWORDS


class InputError(ValueError):
    """An argument or a file is at fault. The message names it, and the cause."""


class Unsupported(Exception):
    """A solver raises this to make `conform` skip a case. Its message says why."""


def wrong_type(name: str, wanted: str, value: object) -> InputError:
    return InputError(f"{name}: expected {wanted}, found {type(value).__name__}")


def with_keywords(message: str) -> str:
    """A message of the command line, with keywords for its flags. What it quotes stays as it is."""
    def renamed(found: re.Match[str]) -> str:
        if found[0] not in KEYWORDS:
            return found[0]
        return KEYWORDS[found[0]] if found.start() == 0 else f"`{KEYWORDS[found[0]]}`"

    quoted, flag, operand = r"(?<!\w)'[^']*'|`[^`]*`", r"(?<![^ (])--[-a-z0-9]+", r"^[A-Z]+(?=[: ])"
    return re.sub(f"{quoted}|{flag}|{operand}", renamed, message)


def text_with_keywords(text: str) -> str:
    """A printed result, with keywords for its flags. A command for the shell stays as it is."""
    def renamed(line: str) -> str:
        indent, lead, flags = line.partition("accept it with: ")
        if lead:
            pairs = re.findall(r"(--\S+)(?: (?!--)(\S+))?", flags)
            return indent + lead + ", ".join(f"{KEYWORDS[flag]}={value or True!r}"
                                             for flag, value in pairs)
        if "proxcheck " in line:
            return line
        return with_keywords(" " + line.replace("(--json ", "(`.json` "))[1:]

    return "\n".join(map(renamed, text.split("\n")))


@contextmanager
def refusals_as_input_errors() -> Iterator[None]:
    try:
        yield
    except _core.Refusal as refusal:
        raise InputError(with_keywords(str(refusal))) from None
