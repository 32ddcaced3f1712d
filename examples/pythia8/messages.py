"""How the script speaks to its user."""

import signal
import sys
from collections.abc import Callable


class Failure(Exception):
    """An error that is told in one line."""


def say(text: str) -> None:
    print(f"mcnlo: {text}", file=sys.stderr)


def run_script(main: Callable[[], None]) -> None:
    """Ends with one line for an error, and cleans up after a signal."""
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, lambda number, _: sys.exit(128 + number))
    try:
        main()
    except Failure as failure:
        sys.exit(f"mcnlo: {failure}")
    except OSError as problem:
        sys.exit(f"mcnlo: {problem.filename or 'cannot go on'}: {problem.strerror}")
    except ImportError as error:
        # A signal that comes while a compiled module is loaded turns into this.
        if isinstance(error.__cause__, SystemExit):
            raise error.__cause__ from None
        raise
