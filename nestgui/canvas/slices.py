"""Long work that never holds up the window: in short slices, or on a thread."""

import threading
import time
from collections.abc import Callable, Generator
from concurrent.futures import Future
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

Steps = Generator[None, None, None]
Value = TypeVar("Value")

_SLICE = 0.014  # seconds
_POLL = 4  # ms


class Slicer(QObject):
    """Runs a generator on the window's thread, and lets events in between its steps."""

    finished = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._steps: Steps | None = None
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self.advance)

    @property
    def busy(self) -> bool:
        return self._steps is not None

    def start(self, steps: Steps) -> None:
        """Drops the work in hand, if any."""
        if self._steps:
            self._steps.close()
        self._steps = steps
        self._timer.start()

    def advance(self) -> None:
        steps, self._steps = self._steps, None  # so that an error ends the work
        if steps is None:
            return
        end = time.perf_counter() + _SLICE
        for _ in steps:
            if time.perf_counter() > end:
                self._steps = steps
                self._timer.start()
                return
        self.finished.emit()


class Background(QObject):
    """Does one piece of work at a time on a thread. Of those that wait, only the newest is kept.

    The thread touches nothing of Qt's, so the window may close while it runs.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._next: tuple[Callable[[], Any], Callable[[Any], None]] | None = None
        self._running: Future[Any] | None = None
        self._deliver: Callable[[Any], None] | None = None
        self._timer = QTimer(self, interval=_POLL)
        self._timer.timeout.connect(self._look)

    @property
    def busy(self) -> bool:
        return self._running is not None

    def submit(self, work: Callable[[], Value], deliver: Callable[[Value], None]) -> None:
        """`deliver` gets the value on the window's thread."""
        self._next = work, deliver
        if not self._running:
            self._start_next()

    def forget(self) -> None:
        self._next = self._deliver = None

    def _start_next(self) -> None:
        self._running = None
        if self._next is None:
            self._timer.stop()
            return
        (work, self._deliver), self._next = self._next, None
        self._running = Future()
        threading.Thread(target=_fulfil, args=(self._running, work), daemon=True).start()
        self._timer.start()

    def _look(self) -> None:
        running, deliver = self._running, self._deliver
        if running and running.done():
            self._start_next()
            if deliver:
                deliver(running.result())


def _fulfil(future: Future[Value], work: Callable[[], Value]) -> None:
    try:
        future.set_result(work())
    except Exception as error:
        future.set_exception(error)
