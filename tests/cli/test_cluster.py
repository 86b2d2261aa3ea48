"""A real Dask cluster, which these tests start on the loopback interface."""

import socket
from functools import partial

import pytest

import circlegraphs as cg
from tests.cli.running import run
from tests.cli.workloads import square_or_die

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def cluster():
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # it serves HTTP regardless
    ) as running:
        yield running


def test_scheduler_option(cluster):
    words = "abab\naba\naabb\naebacbdced\n" * 100
    alone = run("count", "-", "--json", input=words)
    shared = run("count", "-", "--json", "--scheduler", cluster.scheduler_address, input=words)
    assert (shared.exit_code, shared.stdout, shared.stderr) == (1, alone.stdout, alone.stderr)
    assert len(shared.stdout.splitlines()) == 400


def test_a_worker_lost_midway_loses_and_doubles_nothing(cluster, tmp_path):
    function = partial(square_or_die, 1500, tmp_path / "died")
    with distributed.Client(cluster, set_as_default=False) as client:
        before = set(client.nthreads())
        answers = list(cg.run_batch(function, range(3000), client.get_executor(pure=False)))
        assert len(before - set(client.nthreads())) == 1
    assert answers == [k * k for k in range(3000)]


def test_no_scheduler_at_the_address(monkeypatch):
    monkeypatch.setattr("circlegraphs.cli.workers._CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        result = run("count", "-", "--scheduler", address, input="abab\n")
    assert result.exit_code == 1
    assert f"cannot reach a Dask scheduler at {address}" in result.stderr
