"""What reaches the terminal: answers, errors, and a progress bar that keeps out of their way."""

import sys
import threading
import time
from collections.abc import Iterable
from typing import Any

__all__ = ["bar", "print_error", "print_lines", "print_note"]

_DELAY_SECONDS = 1.0


class _Bar:
    """One progress bar on stderr, which appears only when work has run for a while."""

    def __init__(self) -> None:
        self._tqdm: Any = None
        self._stage = ""
        self._started = self._last_record = time.monotonic()

    def stage(self, stage: str, done: int, total: int) -> None:
        """Show the progress within one record. This is the listener for `on_progress`."""
        if done < total or self._tqdm is not None:
            self._show(self._last_record, stage, done, total)

    def records(self, done: int) -> None:
        """Show how many records of a stream are answered."""
        self._last_record = time.monotonic()
        self._show(self._started, "records", done, None)

    def close(self) -> None:
        """Take the bar off the screen."""
        if self._tqdm is not None:
            self._tqdm.close()
            self._tqdm = None

    def make_way(self, file: Any) -> None:
        """Close the bar if `file` is the terminal, where the output itself shows progress."""
        if file.isatty():
            self.close()
            self._started = self._last_record = time.monotonic()

    def _show(self, since: float, stage: str, done: int, total: int | None) -> None:
        if time.monotonic() - since < _DELAY_SECONDS or not sys.stderr.isatty():
            return
        if self._tqdm is None or (stage, total) != (self._stage, self._tqdm.total):
            from tqdm import tqdm

            self.close()
            tqdm.set_lock(threading.RLock())  # its own lock would leak a semaphore at Ctrl-C
            self._stage = stage
            self._tqdm = tqdm(
                desc=stage, total=total, initial=done, unit="", miniters=0, leave=False
            )
        self._tqdm.update(done - self._tqdm.n)


bar = _Bar()


def print_lines(lines: Iterable[str]) -> None:
    """Print each line on standard output as soon as it is made.

    Examples
    --------
    >>> print_lines(f"patch {k}" for k in range(2))
    patch 0
    patch 1
    """
    for line in lines:
        bar.make_way(sys.stdout)
        sys.stdout.write(line + "\n")
        sys.stdout.flush()


def print_error(problem: object) -> None:
    """Print ``error: problem`` on standard error."""
    _print_aside(f"error: {problem}")


def print_note(note: object) -> None:
    """Print ``note: note`` on standard error."""
    _print_aside(f"note: {note}")


def _print_aside(message: str) -> None:
    bar.make_way(sys.stderr)
    print(message, file=sys.stderr, flush=True)
