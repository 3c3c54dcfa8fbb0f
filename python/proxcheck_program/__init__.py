"""Holds the program proxcheck. It is a package of its own so that it starts without NumPy."""

import os
import signal
import sys


def main() -> None:
    """Becomes the program."""
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(os.path.join(os.path.dirname(__file__), "proxcheck"), ["proxcheck", *sys.argv[1:]])
