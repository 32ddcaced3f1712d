"""How the script speaks to its user."""

import sys


class Failure(Exception):
    """An error that is told in one line."""


def say(text: str) -> None:
    print(f"mcnlo: {text}", file=sys.stderr)
