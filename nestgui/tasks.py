"""Work that would otherwise block the window."""

import logging
from collections.abc import Callable
from typing import Generic, TypeVar, cast

from PySide6.QtCore import QEventLoop, QObject, QThread, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QProgressDialog, QWidget

from core.language import tr
from core.model import NestError
from nestgui.text import plain_label

Value = TypeVar("Value")

_log = logging.getLogger(__name__)
_PATIENCE = 300  # ms before a progress dialog shows


def plain_message(error: BaseException) -> str:
    """What the planner is told. Anything that was not foreseen also goes to the log in full."""
    if isinstance(error, NestError):
        return str(error)
    _log.error("Unexpected error", exc_info=error)
    if isinstance(error, MemoryError):
        return tr("There is not enough memory for this. The job is still here.")
    return tr(
        "Something went wrong: {error}\nThe job is still here. The details are in the log, "
        "which the Help menu opens.",
        error=(str(error) or type(error).__name__).splitlines()[0],
    )


class Task(QThread, Generic[Value]):
    """Calls a function on its own thread. Once `finished`, it holds a `value` or an `error`."""

    def __init__(self, work: Callable[[], Value], parent: QObject) -> None:
        super().__init__(parent)
        self._work: Callable[[], Value] | None = work
        self.value: Value | None = None
        self.error = ""

    def run(self) -> None:
        work, self._work = self._work, None
        assert work is not None
        try:
            self.value = work()
        except Exception as error:
            self.error = plain_message(error)

    def dispose(self) -> None:
        """Waits first, since deleting a running thread aborts the process."""
        self.wait()
        self.deleteLater()


class _Progress(QProgressDialog):
    """Stays up until the work has really ended."""

    def reject(self) -> None:
        self.canceled.emit()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.canceled.emit()
        event.ignore()


def wait_for(
    work: Callable[[], Value],
    parent: QWidget,
    label: str,
    *,
    cancel: Callable[[], None] | None = None,
    progress: Callable[[], float] | None = None,
) -> Value:
    """Does work on another thread while the window keeps painting. A failure is a NestError."""
    task = Task(work, parent)
    loop, timer = QEventLoop(task), QTimer(task, singleShot=True, interval=_PATIENCE)
    task.finished.connect(loop.quit)
    timer.timeout.connect(loop.quit)
    task.start()
    timer.start()
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if not task.wait(5):
        _show_progress(task, parent, label, cancel, progress)
    task.dispose()
    if task.error:
        raise NestError(task.error)
    return cast(Value, task.value)


def _show_progress(
    task: QThread,
    parent: QWidget,
    label: str,
    cancel: Callable[[], None] | None,
    progress: Callable[[], float] | None,
) -> None:
    dialog = _Progress("", tr("Cancel") if cancel else "", 0, 100 if progress else 0, parent)
    dialog.setLabel(plain_label(label))
    dialog.setAutoReset(False)
    dialog.canceled.disconnect()  # its own slot would hide it at once
    if cancel:
        dialog.canceled.connect(cancel)

    def look() -> None:
        if task.isFinished():
            dialog.accept()
        elif progress:
            dialog.setValue(round(100 * progress()))

    timer = QTimer(dialog, interval=50)
    timer.timeout.connect(look)
    timer.start()
    dialog.exec()
    timer.stop()
    dialog.deleteLater()
