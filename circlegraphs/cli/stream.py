"""Answering a stream of records: the part that the core's commands and plugins' share."""

import functools
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing
from typing import Any, NamedTuple, TypeVar

import click

from circlegraphs.batch import run_in_chunks
from circlegraphs.cli.console import bar, print_error, print_lines
from circlegraphs.errors import CircleGraphError, LimitError
from circlegraphs.formats.numbers import to_json

__all__ = ["Answer", "StreamOptions", "run_records", "stream_options"]

R = TypeVar("R")


class Answer(NamedTuple):
    """The answer to one record, in both forms. A form that is None prints nothing.

    Attributes
    ----------
    data : mapping or None
        The object that ``--json`` prints.
    text : str or None
        The readable form, without a final newline.
    """

    data: Mapping[str, Any] | None
    text: str | None


class StreamOptions(NamedTuple):
    """The values of ``--json``, ``--jobs`` and ``--scheduler``."""

    json: bool = False
    jobs: int = 1
    scheduler: str | None = None


def stream_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add ``--json``, ``--jobs`` and ``--scheduler``, which `command` gets as `stream`."""

    @click.option("--json", is_flag=True, help="Print one JSON object a line, one per input.")
    @click.option(
        "--jobs",
        "-j",
        type=click.IntRange(0, 1024),
        default=1,
        metavar="N",
        help="Share the inputs among N processes; 0 means one per core.",
    )
    @click.option("--scheduler", metavar="ADDRESS", help="Share the inputs over a Dask cluster.")
    @functools.wraps(command)
    def with_options(*args: Any, json: bool, jobs: int, scheduler: str | None, **rest: Any) -> None:
        if scheduler is not None and jobs != 1:
            raise click.UsageError("give --jobs or --scheduler, not both")
        command(*args, stream=StreamOptions(json, jobs or _cores(), scheduler), **rest)

    return with_options


def run_records(
    answer: Callable[[R], Answer], records: Iterable[R | CircleGraphError], stream: StreamOptions
) -> None:
    """Print ``answer(record)`` for each record, in order, and exit with status 1 if any failed.

    A `CircleGraphError` goes to standard error in its turn, and with ``--json`` also to standard
    output as ``{"error": ...}``. If the record has a `place`, as a `Line` has, the message
    begins with it.

    Parameters
    ----------
    answer : callable
        A module-level function or a `functools.partial` of one, so that workers can load it.
    records : iterable
        Picklable records. An error among them is reported in its place.
    stream : StreamOptions
        What `stream_options` passes to the command.

    Examples
    --------
    >>> def measure(code):
    ...     return Answer({"length": len(code)}, f"{code} has {len(code)} digits")
    >>> run_records(measure, ["55", "6"], StreamOptions(json=True))
    {"length": 2}
    {"length": 1}
    """
    render = functools.partial(_render, answer, stream.json)
    failed, done = False, 0
    with ExitStack() as stack:
        executor, workers = _executor(stream, stack)
        chunks = run_in_chunks(render, _ending_in_error(records), executor, workers=workers)
        for chunk in stack.enter_context(closing(chunks)):
            failed |= _print_chunk(chunk, stream.json)
            done += len(chunk)
            bar.records(done)
    if failed:
        raise click.exceptions.Exit(1)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _executor(stream: StreamOptions, stack: ExitStack) -> tuple[Any, int | None]:
    if stream.scheduler is None and stream.jobs == 1:
        return None, None
    from circlegraphs.cli.workers import WorkerPool, cluster

    if stream.scheduler is None:
        return stack.enter_context(WorkerPool(stream.jobs)), stream.jobs
    executor, threads = stack.enter_context(cluster(stream.scheduler))
    return executor, threads or None


def _ending_in_error(records: Iterable[R]) -> Iterator[R | CircleGraphError]:
    try:
        yield from records
    except CircleGraphError as error:
        yield error


def _render(answer: Callable[[R], Answer], json: bool, record: R) -> str | None:
    """Turn a record into its output. This runs in the worker, to leave the parent little to do."""
    try:
        data, text = answer(record)
    except MemoryError:
        raise _placed(LimitError("out of memory"), record) from None
    except CircleGraphError as error:
        raise _placed(error, record) from None
    if json:
        return None if data is None else to_json(data)
    return text


def _placed(error: CircleGraphError, record: object) -> CircleGraphError:
    place = getattr(record, "place", "")
    message = str(error)
    return CircleGraphError(message if message.startswith(place) else f"{place}: {message}")


def _print_chunk(chunk: list[str | CircleGraphError | None], json: bool) -> bool:
    """Print a chunk with as few writes as keep errors in their turn. Tell whether it had any."""
    lines: list[str] = []
    failed = False
    for output in chunk:
        if isinstance(output, str):
            lines.append(output)
        elif output is not None:
            if json:
                lines.append(to_json({"error": str(output)}))
            _print_together(lines)
            print_error(output)
            lines, failed = [], True
    _print_together(lines)
    return failed


def _print_together(lines: list[str]) -> None:
    if lines:
        print_lines(["\n".join(lines)])
