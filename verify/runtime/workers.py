"""Pieces of one job, run in other processes: on this machine's cores, or on a Dask cluster."""

import logging
import math
import multiprocessing
import os
import signal
import sys
import threading
import time
import traceback
import uuid
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from typing import Any, Generic, TypeVar, cast

from mechanisms.core.errors import InputError, whole

Piece = TypeVar("Piece")
Answer = TypeVar("Answer")
_CONNECT_SECONDS = 10
_MAX_WORKERS = 512
_jobs: dict[str, Callable[[Any], Any]] = {}  # in a Dask worker: the job, with its caches
_one_at_a_time = threading.Lock()  # Z3 is not thread-safe, and Dask workers may have threads


class Unfinished(Exception):
    """Some piece did not come back; the message says why."""


class Pool(Generic[Piece, Answer]):
    def __init__(self, start: Callable[[Piece], Future[Answer]], width: int) -> None:
        self._start, self._width = start, width
        self._waiting: list[Piece] = []
        self._running: dict[Future[Answer], Piece] = {}

    @property
    def outstanding(self) -> int:
        return len(self._waiting) + len(self._running)

    def submit(self, *pieces: Piece) -> None:
        """The pieces submitted last start first, in the order given."""
        self._waiting += reversed(pieces)

    def withdraw(self) -> None:
        """Forget every piece. Those that have started run on, and their answers are dropped."""
        self._waiting.clear()
        self._running.clear()

    def answers(self, deadline: float = math.inf) -> Iterator[tuple[Piece, Answer]]:
        """Every piece with its answer, also those submitted meanwhile; or raises Unfinished."""
        while self.outstanding:
            while self._waiting and len(self._running) < self._width:
                piece = self._waiting.pop()
                self._running[self._start(piece)] = piece
            left = deadline - time.monotonic()
            if left <= 0:
                raise Unfinished("time ran out")
            for future in wait(self._running, min(left, 60), FIRST_COMPLETED).done:
                yield self._running.pop(future), future.result()


def local_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def pool_for(
    job: Callable[[Piece], Answer], workers: int | None = None, scheduler: str | None = None
) -> Iterator[Pool[Piece, Answer]]:
    """Leaving the block stops the work. With `workers=0` pieces run here, with no time limit."""
    if workers is not None:
        workers = whole(workers, "workers", 0, _MAX_WORKERS)
    if scheduler is not None:
        yield from _on_cluster(job, scheduler)
    elif workers == 0:
        yield Pool(lambda piece: _finished(job(piece)), 1)
    else:
        yield from _on_cores(job, workers or local_cores())


def _finished(answer: Answer) -> Future[Answer]:
    future: Future[Answer] = Future()
    future.set_result(answer)
    return future


def _on_cores(job: Callable[[Piece], Answer], workers: int) -> Iterator[Pool[Piece, Answer]]:
    """Not a ProcessPoolExecutor, which can hang for good if a worker is killed while it answers.

    A forked worker sees the very function that it was given, closures and patches included.
    """
    context, threads = multiprocessing.get_context("fork"), ThreadPoolExecutor(workers)
    processes: list[BaseProcess] = []
    idle: SimpleQueue[Connection] = SimpleQueue()

    def relay(piece: Piece) -> Answer:
        line = idle.get()
        try:
            line.send(piece)
            succeeded, answer = line.recv()
        except (EOFError, OSError):
            raise Unfinished("a worker process died") from None
        finally:
            idle.put(line)
        if not succeeded:
            raise answer
        return cast(Answer, answer)

    def start(piece: Piece) -> Future[Answer]:
        while len(processes) < workers:  # all at the first piece, before there is any thread
            ours, theirs = context.Pipe()
            idle.put(ours)
            with theirs, _children_allowed(), warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # about idle BLAS threads
                process = context.Process(target=_serve, args=(job, theirs))
                process.start()
                processes.append(process)
        return threads.submit(relay, piece)

    try:
        yield Pool(start, 2 * workers)
    finally:
        for worker in processes:
            worker.kill()
            worker.join()
        threads.shutdown(cancel_futures=True)
        while not idle.empty():
            idle.get().close()


@contextmanager
def _children_allowed() -> Iterator[None]:
    """Python denies them to a Pool's worker, lest they be orphaned; ours exit with their parent."""
    current = multiprocessing.current_process()
    daemon, current.daemon = current.daemon, False
    try:
        yield
    finally:
        current.daemon = daemon


def _serve(job: Callable[[Any], Any], line: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    # A user's mechanism runs thousands of times; its prints must not drown our output.
    sys.stdout = sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    for stream in (1, 2):
        os.dup2(sys.stdout.fileno(), stream)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    while True:
        piece = line.recv()
        try:
            line.send((True, job(piece)))
        except Exception as error:
            error.add_note(f"In a worker process:\n{traceback.format_exc()}")
            line.send((False, error))


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _on_cluster(job: Callable[[Piece], Answer], address: str) -> Iterator[Pool[Piece, Answer]]:
    try:
        import cloudpickle
        import distributed
    except ImportError:
        raise InputError("a scheduler needs Dask: install choreproof's `cluster` extra") from None
    try:
        packed, token = cloudpickle.dumps(job), uuid.uuid4().hex
    except Exception as error:
        raise InputError(f"the mechanism cannot be sent to a cluster: {error}") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    def lost(error: BaseException) -> Unfinished:
        if client.status != "running" or isinstance(error, OSError):
            return Unfinished(f"the connection to the Dask scheduler at {address} was lost")
        return Unfinished(f"the cluster lost a piece: {error!r}")

    def ask(call: Callable[..., Any], *arguments: object, **options: object) -> Any:
        try:
            return call(*arguments, **options)
        except Exception as error:  # a closed client raises a plain Exception
            raise lost(error) from None

    def start(piece: Piece) -> Future[Answer]:
        # Dask runs a lost worker's piece again elsewhere; only giving up reaches `relay`.
        local: Future[Answer] = Future()

        def relay(remote: Any) -> None:
            try:
                local.set_result(remote.result())
            except BaseException as error:
                local.set_exception(lost(error))

        parcel = cloudpickle.dumps(piece)
        remote = ask(client.submit, _run_remote, token, packed, parcel, pure=False)
        # Not a done-callback: Python waits for those at exit, and one that is fetching a result
        # from a lost worker may never return.
        threading.Thread(target=relay, args=(remote,), daemon=True).start()
        return local

    def connected(_: logging.LogRecord) -> bool:
        """A client that cannot reconnect logs tracebacks, and `lost` has said it all."""
        return bool(client.status == "running")

    log, threads = logging.getLogger("distributed.client"), 0
    log.addFilter(connected)
    try:
        with suppress(Unfinished):  # the first piece will report it
            threads = sum(ask(client.nthreads).values())
        yield Pool(start, 2 * max(2, threads))
    finally:
        with suppress(Unfinished):
            ask(client.close)
        log.removeFilter(connected)


def _run_remote(token: str, packed: bytes, parcel: bytes) -> Any:
    import pickle

    import z3

    with _one_at_a_time:
        if token not in _jobs:
            # The collector may free Z3's terms from any of the worker's threads.
            z3.Z3_enable_concurrent_dec_ref(z3.main_ctx().ref())
            _jobs.clear()
            _jobs[token] = pickle.loads(packed)
        return _jobs[token](pickle.loads(parcel))
