"""Notices when a drawing of the job is saved again."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer, Signal

_SETTLING = 400  # ms without a change before a save counts as finished

_Stamp = tuple[int, int] | None


class Watcher(QObject):
    """Folders are watched too: CAD programs save by replacing a file, which ends a watch on it."""

    changed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._stamps: dict[str, _Stamp] = {}
        self._system = QFileSystemWatcher(self)
        self._timer = QTimer(self, singleShot=True, interval=_SETTLING)
        self._timer.timeout.connect(self._look)
        self._system.fileChanged.connect(self._wait)
        self._system.directoryChanged.connect(self._wait)

    def watch(self, sources: Iterable[str]) -> None:
        self._stamps = {s: self._stamps.get(s) or _stamp(s) for s in sources}
        self._subscribe()

    def _subscribe(self) -> None:
        there = [source for source, stamp in self._stamps.items() if stamp]
        wanted = {*there, *(str(Path(source).parent) for source in there)}
        watched = {*self._system.files(), *self._system.directories()}
        if watched - wanted:
            self._system.removePaths(list(watched - wanted))
        if wanted - watched:
            self._system.addPaths(list(wanted - watched))

    def _wait(self) -> None:
        self._timer.start()

    def _look(self) -> None:
        for source, before in list(self._stamps.items()):
            if (now := _stamp(source)) and now != before:
                self._stamps[source] = now
                self.changed.emit(source)
        self._subscribe()


def _stamp(source: str) -> _Stamp:
    try:
        status = Path(source).stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size
