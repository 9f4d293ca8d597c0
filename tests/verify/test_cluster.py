"""`prove` on a loopback Dask cluster."""

import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.conftest import ROOT

pytest.importorskip("distributed")

SCHEDULER = """
import asyncio, distributed
async def serve():
    options = dict(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0")
    async with distributed.Scheduler(**options) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(serve())
"""
# A worker that reaches its 15th path is killed on the spot, if it can take a `death` file.
WORKER = """
import asyncio, itertools, os, pathlib, signal, sys, distributed
from verify.symbolic.explorer import Explorer
follow, paths = Explorer.follow, itertools.count(1)
def fragile(*arguments):
    for death in pathlib.Path(sys.argv[2]).glob("death-*") if next(paths) == 15 else ():
        try:
            death.unlink()
        except FileNotFoundError:
            continue
        os.kill(os.getpid(), signal.SIGKILL)
    return follow(*arguments)
Explorer.follow = fragile
async def work():
    options = dict(host="127.0.0.1", nthreads=2, dashboard=False, dashboard_address="127.0.0.1:0")
    async with distributed.Worker(sys.argv[1], **options) as worker:
        print("ready", flush=True)
        await worker.finished()
asyncio.run(work())
"""
MECHANISM = """
import pathlib, random, time
from mechanisms import two_agent
def honest(costs):
    return two_agent(costs)
def lingering(costs):
    pathlib.Path(__file__).with_name("started").touch()
    time.sleep(60)
def gambling(costs):
    return two_agent(costs[::-1] if random.Random().random() < 1e-12 else costs)
"""


@pytest.fixture
def cluster(tmp_path):
    processes = []

    def start(code, *arguments):
        command = [sys.executable, "-c", code, *arguments]
        processes.append(
            subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        )
        return processes[-1].stdout.readline().decode().strip()

    try:
        address = start(SCHEDULER)
        assert [start(WORKER, address, tmp_path) for _ in range(2)] == ["ready"] * 2
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.communicate()


def prove_on(address, folder, deaths, seconds, function="honest"):
    for number in range(deaths):
        (folder / f"death-{number}").touch()
    (folder / "mine.py").write_text(MECHANISM)
    command = [sys.executable, "-m", "verify", "prove", f"{folder / 'mine.py'}:{function}"]
    command += ["--agents=2", "--chores=4", f"--scheduler={address}", f"--time-limit={seconds}"]
    return subprocess.run(
        command, cwd=ROOT, capture_output=True, text=True, check=False, timeout=seconds + 60
    )


def test_a_killed_workers_pieces_are_redone(cluster, tmp_path):
    address, (_, *workers) = cluster
    ran = prove_on(address, tmp_path, deaths=1, seconds=90)
    assert {worker.poll() for worker in workers} == {None, -signal.SIGKILL}
    assert (ran.returncode, ran.stdout.count("proved")) == (0, 3)
    assert "exactly 4/3" in ran.stdout
    ran = prove_on(address, tmp_path, deaths=0, seconds=90, function="gambling")
    assert (ran.returncode, "without a seed" in ran.stdout) == (3, True)


def test_pieces_that_never_come_back_leave_it_undecided(cluster, tmp_path):
    ran = prove_on(cluster[0], tmp_path, deaths=2, seconds=8)
    assert (ran.returncode, ran.stdout.count("undecided")) == (3, 3)
    assert "Traceback" not in ran.stderr


def test_a_lost_scheduler_leaves_it_undecided_and_says_so(cluster, tmp_path):
    address, (scheduler, *_) = cluster
    with ThreadPoolExecutor(1) as background:
        running = background.submit(prove_on, address, tmp_path, 0, 40, "lingering")
        while not (running.done() or (tmp_path / "started").exists()):
            time.sleep(0.05)
        scheduler.kill()
    ran = running.result()
    assert (ran.returncode, ran.stdout.count("undecided")) == (3, 3)
    assert f"scheduler at {address} was lost" in " ".join(ran.stdout.split())
    assert "Traceback" not in ran.stderr
