"""The HiGHS process. `process` starts it; it is not for people.

HiGHS can be silent for minutes, and cannot be paused. So this process runs on a lease: it stops
itself unless the run keeps asking for it, and the run wakes it by a signal.
"""

import ctypes
import os
import signal
import sys
from multiprocessing.connection import Connection
from queue import SimpleQueue
from threading import Thread

from core.highs.messages import Ended, Found, Prove, Relax, SearchWindow
from core.highs.proof import prove
from core.highs.session import Session

LEASE_SECONDS = 0.25
_PR_SET_PDEATHSIG = 1


def _listen(run: Connection, session: Session, requests: SimpleQueue[object]) -> None:
    try:
        while True:
            if not run.poll(LEASE_SECONDS):
                os.kill(os.getpid(), signal.SIGSTOP)
            elif isinstance(message := run.recv(), Found):
                session.take(message.point)
            elif message is not None:
                requests.put(message)
    finally:
        os._exit(0)


def _serve(run: Connection, answers: Connection) -> None:
    session, requests = Session(run.recv(), answers.send), SimpleQueue[object]()
    Thread(target=_listen, args=(run, session, requests), daemon=True).start()
    while True:
        match requests.get():
            case SearchWindow() as window:
                answers.send(session.search(window))
            case Relax() as request:
                answers.send(session.relax(request))
            case Prove():
                answers.send(prove(session))


if __name__ == "__main__":
    # A stopped process cannot see its pipe close. Elsewhere its orphaned group is sent a hangup.
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    pipe = Connection(os.dup(1), readable=False)
    os.dup2(2, 1)  # HiGHS prints some things whatever its options say.
    try:
        _serve(Connection(0, writable=False), pipe)
    except Exception as error:
        pipe.send(Ended(str(error) or type(error).__name__))
    finally:
        os._exit(1)
