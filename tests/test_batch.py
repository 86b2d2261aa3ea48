import itertools
import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import closing, nullcontext
from functools import partial

import pytest

import circlegraphs as cg
from circlegraphs.batch import run_in_chunks
from circlegraphs.cli.workers import WorkerPool
from tests.cli.workloads import square, square_or_die

processes = partial(ProcessPoolExecutor, 2, multiprocessing.get_context("spawn"))
EXECUTORS = {
    "none": nullcontext,
    "threads": partial(ThreadPoolExecutor, 3),
    "processes": processes,
    "pool": partial(WorkerPool, 2),
}


@pytest.fixture(scope="module", params=EXECUTORS)
def executor(request):
    with EXECUTORS[request.param]() as running:
        yield running


@pytest.mark.parametrize("count", [0, 1, 5000])
def test_order(executor, count):
    assert list(cg.run_batch(square, range(count), executor)) == [k * k for k in range(count)]


def test_errors_stand_in_their_place(executor):
    answers = cg.run_batch(square, [2, -1, cg.LimitError("unread"), 3], executor)
    expected = [4, cg.InputError("-1 is negative"), cg.LimitError("unread"), 9]
    assert list(map(repr, answers)) == list(map(repr, expected))


def failing_input():
    yield from range(100)
    raise TypeError("the input broke")


@pytest.mark.parametrize("records", [failing_input, lambda: [*range(100), None, 7]])
def test_other_exceptions_come_after_the_answers_before_them(executor, records):
    answers = []
    with pytest.raises(TypeError):
        for answer in cg.run_batch(square, records(), executor):
            answers.append(answer)
    assert answers == [k * k for k in range(100)]


def test_endless_input_is_read_a_bounded_way_ahead(executor):
    records = itertools.count()
    with closing(cg.run_batch(square, records, executor, workers=2)) as answers:
        assert next(itertools.islice(answers, 100_000, None)) == 100_000**2
    assert next(records) < 130_000


def test_an_answer_does_not_wait_for_the_next_record(executor):
    answered = threading.Event()

    def records():
        yield 2
        yield 3 if answered.wait(10) else -1

    answers = cg.run_batch(square, records(), executor)
    assert next(answers) == 4
    answered.set()
    assert list(answers) == [9]


def test_the_caller_hears_from_a_long_record():
    release = threading.Event()
    with ThreadPoolExecutor(1) as executor:
        chunks = run_in_chunks(release.wait, [10], executor)
        assert next(chunks) == []
        release.set()
        assert list(filter(None, chunks)) == [[True]]


def test_the_pool_replaces_a_dead_worker(tmp_path):
    function = partial(square_or_die, 300, tmp_path / "died")
    with WorkerPool(2) as pool:
        assert list(cg.run_batch(function, range(600), pool)) == [k * k for k in range(600)]
    assert (tmp_path / "died").exists()


def test_a_record_that_always_kills_its_worker_fails_alone():
    with WorkerPool(2) as pool:
        answers = list(cg.run_batch(partial(square_or_die, 20, None), range(30), pool, workers=2))
    assert isinstance(answers.pop(20), cg.WorkerError)
    assert answers == [k * k for k in range(30) if k != 20]


def test_an_executor_that_breaks_for_good():
    with processes() as executor, pytest.raises(cg.WorkerError, match="no more work"):
        list(cg.run_batch(partial(square_or_die, 3, None), range(9), executor))


def test_workers_must_be_positive():
    with pytest.raises(cg.InputError, match="at least 1"):
        list(cg.run_batch(square, [1], workers=0))
