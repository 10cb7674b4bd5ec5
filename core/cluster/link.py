"""The way to a Dask scheduler. No call waits: answers come back through one queue."""

import asyncio
import logging
import pickle
import uuid
from collections.abc import Awaitable, Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from functools import partial
from importlib.util import find_spec
from queue import Empty, SimpleQueue
from typing import Any

from core.base.errors import InputError
from core.cluster.identity import identity, mismatch
from core.cluster.local import LocalNodes

CONNECT_SECONDS = 5
CHECK_SECONDS = 20
LAGGARD_SECONDS = 2
CLOSE_SECONDS = 1
MOST_CALLS = 300  # Dask keeps at most 512 connections, and the census needs one too.
_INSTALL = "in lextui's folder: pip install '.[cluster]'"

Then = Callable[[Future], None]


class WorkerLostError(Exception):
    """A task that Dask could not finish, through no fault of its own."""


class Link:
    """A given cluster is checked at once. A local one is started by `scale` and `open`."""

    def __init__(self, cluster: Any) -> None:
        self._name, self.searches = f"lextui-{uuid.uuid4().hex}", 1
        self.address = ""
        self._nodes = LocalNodes() if cluster == "local" else None
        self._client: Any = None
        self._owns_client = isinstance(cluster, str)
        self._is_closed = False
        self._answers: SimpleQueue[Callable[[], None]] = SimpleQueue()
        self._pending: set[Future] = set()
        if self._nodes:
            if not find_spec("cryptography"):
                raise InputError(f"a local cluster needs cryptography for its keys; {_INSTALL}")
            return
        try:
            self._connect(cluster)
            self._check_versions()
        except BaseException:
            self._disconnect()
            raise

    @staticmethod
    def seal(setup: object) -> bytes:
        """Pickled as Dask does it, so that a script's own functions travel too."""
        if not (find_spec("dask") and find_spec("distributed")):
            raise InputError(f"a cluster needs Dask; {_INSTALL}")
        import cloudpickle

        try:
            return cloudpickle.dumps(setup)
        except Exception as error:
            raise InputError(f"the problem cannot be sent to a cluster: {error}") from error

    @property
    def run(self) -> str:
        """Each search of a run has its own, so that no worker takes a task for another's."""
        return f"{self._name}/{self.searches}"

    @property
    def local_workers(self) -> int:
        return self._nodes.alive() if self._nodes else 0

    def scale(self, workers: int) -> None:
        if self._nodes:
            self._nodes.grow(workers)

    def require_life(self) -> None:
        """A Client that reconnects has lost its tasks, and a call to it may hang for long."""
        if self._client.status != "running":
            raise self.lost()
        if self._nodes and not self._nodes.alive():
            raise ConnectionError("every worker of the local cluster has died")

    def open(self) -> None:
        if self._nodes:
            self._connect(self._nodes.address(), self._nodes.security)
            if self._is_closed:
                self._disconnect()
        else:
            self._call(self._want_worker, None)

    def close(self, farewell: Callable[[str], None]) -> None:
        """`farewell` runs on the workers that live on. A user's Client stays open."""
        self._is_closed = True
        for call in list(self._pending):
            call.cancel()
        if self._client and not self._nodes:
            with suppress(Exception):
                self.broadcast(None, None, farewell, self.run).result(CLOSE_SECONDS)
        self._disconnect()
        if self._nodes:
            self._nodes.close()

    def lost(self) -> ConnectionError:
        return ConnectionError(
            f"lost the Dask scheduler at {self.address}; the record and the cursors are kept"
        )

    def answers(self, timeout: float) -> list[Callable[[], None]]:
        """The `then` of each call that has ended, ready to run."""
        answers = []
        with suppress(Empty):
            answers.append(self._answers.get(timeout=timeout))
            while True:
                answers.append(self._answers.get_nowait())
        return answers

    def wake(self) -> None:
        self._answers.put(lambda: None)

    def census(self, then: Then | None) -> Future:
        """Each worker's address, and how many threads it has."""
        return self._call(partial(self._ask, self._client.nthreads), then)

    def broadcast(
        self, workers: list[str] | None, then: Then | None, function: Callable, *arguments: object
    ) -> Future:
        """Call a quick function beside the running tasks. Each answer may be an exception.

        The answers come together, so a hung worker holds them all back.
        """
        run = partial(self._client.run, function, *arguments, workers=workers, on_error="return")
        return self._call(partial(self._ask, run), then)

    def submit(
        self, worker: str, then: Then, function: Callable, argument: object, *, is_brief: bool
    ) -> Future:
        """`function(run, argument)`, on a thread of that very worker.

        As a Dask task it costs the scheduler far more than a call that is only passed on.
        But Dask knows nothing of a call, and each holds a connection, so only brief ones are.
        """
        way = self._as_call if is_brief and len(self._pending) < MOST_CALLS else self._as_task
        return self._call(partial(way, worker, function, self.run, argument), then)

    async def _as_call(self, worker: str, function: Callable, *arguments: object) -> Any:
        work = partial(function, *arguments)
        try:
            error, result = (await self._client.run(_in_thread, work, workers=[worker]))[worker]
        except Exception as lost:
            raise WorkerLostError from lost
        if error:
            raise pickle.loads(error)
        return result

    async def _as_task(self, worker: str, function: Callable, *arguments: object) -> Any:
        from distributed import KilledWorker
        from distributed.client import FutureCancelledError

        future = None
        try:
            future = self._client.submit(function, *arguments, workers=[worker], pure=False)
            return await future
        except (KilledWorker, FutureCancelledError) as error:
            raise WorkerLostError from error
        except Exception as error:
            if future is None or future.status != "error":
                raise WorkerLostError from error
            raise
        finally:
            if future is not None:
                future.release()

    async def _want_worker(self) -> None:
        """An adaptive cluster starts a worker only for a waiting task. This one can never run."""
        name = self._name
        future = self._client.submit(str, key=f"{name}-wants-a-worker", resources={name: 1})
        try:
            await asyncio.Event().wait()  # until `close` cancels it
        finally:
            future.release()

    async def _ask(self, question: Callable[[], Awaitable]) -> Any:
        try:
            return await question()
        except Exception as error:
            raise self.lost() from error

    def _call(self, work: Callable[[], Awaitable], then: Then | None) -> Future:
        """On its own event loop, every method of a Client is awaitable."""

        async def on_loop() -> Any:
            return await work()

        def ended(call: Future) -> None:
            self._pending.discard(call)
            if then and not call.cancelled():
                self._answers.put(partial(then, call))

        loop = self._client.loop and self._client.loop.asyncio_loop
        if not (loop and loop.is_running()):
            raise self.lost()
        call = asyncio.run_coroutine_threadsafe(on_loop(), loop)
        self._pending.add(call)
        call.add_done_callback(ended)
        return call

    def _connect(self, cluster: Any, security: Any = None) -> None:
        from distributed import Client

        if isinstance(cluster, str):
            # Dask would log a traceback for each thing that the run reports in one line.
            for name in ("distributed", "distributed.client"):
                logging.getLogger(name).setLevel(logging.CRITICAL + 1)
            try:
                self._client = Client(
                    cluster, timeout=CONNECT_SECONDS, set_as_default=False, security=security
                )
            except Exception as error:
                cause = str(error.__cause__ or error).rpartition(">: ")[2] or "it does not answer"
                raise InputError(f"cannot reach a Dask scheduler at {cluster}: {cause}") from error
        elif not isinstance(cluster, Client):
            raise InputError(f"a cluster is 'local', an address or a Dask Client, not {cluster!r}")
        elif cluster.status != "running" or cluster.asynchronous:
            raise InputError("the Dask Client must be open, and not asynchronous")
        else:
            self._client = cluster
        self.address = self._client.scheduler.address

    def _check_versions(self) -> None:
        """The scheduler unpickles tasks, so it needs lextui too. Silent workers are asked later."""
        asked = self._call(partial(self._client.run_on_scheduler, identity), None)
        try:
            answers = {f"the scheduler at {self.address}": asked.exception(CHECK_SECONDS)}
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {self.address} does not answer") from None
        answers = {who: error or asked.result() for who, error in answers.items()}
        with suppress(TimeoutError, ConnectionError):
            workers = self.census(None).result(CONNECT_SECONDS)
            calls = [self.broadcast([worker], None, identity) for worker in workers]
            wait(calls, CONNECT_SECONDS, FIRST_COMPLETED)
            for call in wait(calls, LAGGARD_SECONDS).done:
                answers |= {f"the worker at {at}": answer for at, answer in call.result().items()}
        for who, answer in answers.items():
            if not isinstance(answer, OSError) and (complaint := mismatch(who, answer)):
                raise InputError(complaint)

    def _disconnect(self) -> None:
        if self._client and self._owns_client:
            with suppress(Exception):
                self._client.close(timeout=CLOSE_SECONDS)


async def _in_thread(work: Callable[[], Any], dask_worker: Any) -> tuple[bytes | None, Any]:
    """The work's own error is returned, so that it is not taken for a lost worker."""
    import cloudpickle

    try:
        return None, await asyncio.wrap_future(dask_worker.executor.submit(work))
    except Exception as error:
        with suppress(Exception):
            pickle.loads(sealed := cloudpickle.dumps(error))
            return sealed, None
        return pickle.dumps(RuntimeError(repr(error))), None
