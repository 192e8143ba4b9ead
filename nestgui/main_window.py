"""The window: it makes the document, the controllers and the panels, and joins them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QWidget

from core.formats.project import SUFFIX
from core.language import tr
from core.units import shown_unit, use_unit
from nestgui import dialogs, shop
from nestgui.commands import Commands
from nestgui.document import Document
from nestgui.exporting import Exporting
from nestgui.fields import AreaField, LengthField
from nestgui.importing import Importing
from nestgui.kernels import Kernels
from nestgui.menus import Menus
from nestgui.panels.centre import Centre
from nestgui.panels.method import MethodPanel
from nestgui.panels.parts import PartsPanel
from nestgui.panels.status import StatusBar
from nestgui.panels.stock import StockPanel
from nestgui.preferences import store
from nestgui.projects import Projects
from nestgui.runner import Runner
from nestgui.samples import samples
from nestgui.text import plain_label

_AMPLE = QSize(1600, 950)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        document = self.document = Document(shop.last_setup(), self)
        self.kernels = Kernels(self)
        self.runner = Runner(document, self.kernels, self)
        self.importing = Importing(document, self)
        self.exporting = Exporting(document, self)
        self.projects = Projects(document, self.runner, self)
        self.centre = Centre(document, self.runner, self.importing, self.exporting, self)
        self.parts = PartsPanel(document, self)
        self.stock = StockPanel(document, self)
        self.method = MethodPanel(document, self)
        self.status = StatusBar(
            document, self.runner, self.kernels, self.importing.importer, self.centre.stage, self
        )
        self.docks = [
            self._dock("parts", tr("Parts"), self.parts),
            self._dock("stock", tr("Stock"), self.stock),
            self._dock("method", tr("Method"), self.method),
        ]
        self.setCentralWidget(self.centre)
        self.setStatusBar(self.status)
        self.commands = Commands(self)
        self.menus = Menus(self)
        self._join()
        self._restore()
        self.show_in(shown_unit())
        self._show_title()

    def appear(self) -> None:
        """The first time, it fills a small screen."""
        if store().contains("geometry") or self.size() == _AMPLE:
            self.show()
        else:
            self.showMaximized()

    def begin(self, files: Sequence[Path] = (), *, demo: bool = False) -> None:
        """What can wait until the window is on screen."""
        self.centre.tabs.build()
        self.centre.welcome.load_samples()
        self.document.changed.connect(self._prepare_kernels)
        self._prepare_kernels()
        if demo:
            self.projects.open_sample(samples()[0])
        elif self.projects.offer_recovery():
            files = [file for file in files if file.absolute() != self.document.path]
        self.open_files(files)
        if demo:
            self.runner.start()

    def open_files(self, paths: Sequence[Path]) -> None:
        """A project is opened; everything else is added to the job."""
        projects = [path for path in paths if path.suffix.lower() == SUFFIX]
        if projects:
            self.projects.open(projects[0])
        if len(projects) > 1:
            self.centre.complain(tr("A window holds one project, so only the first was opened."))
        if others := [path for path in paths if path not in projects]:
            self.importing.importer.load(others)

    def paste(self) -> None:
        clipboard = QApplication.clipboard()
        if files := _files_in(clipboard.mimeData()):
            self.open_files(files)
        else:
            self.importing.paste(clipboard.text())

    def show_in(self, unit: str) -> None:
        use_unit(unit)
        importer = self.importing.importer
        importer.options = replace(importer.options, default_unit=unit)
        for view in self.parts, self.stock, self.status, self.centre.stage.board:
            view.refresh()
        for field in *self.findChildren(LengthField), *self.findChildren(AreaField):
            field.refresh()

    def arrange_docks(self) -> None:
        parts, stock, method = self.docks
        left, right = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
        for dock, area in (parts, left), (stock, left), (method, right):
            dock.setFloating(False)
            self.addDockWidget(area, dock)
            dock.show()
        widths = [self.fontMetrics().horizontalAdvance("0" * digits) for digits in (55, 36)]
        self.resizeDocks([parts, method], widths, Qt.Orientation.Horizontal)

    def interrupt(self) -> None:
        if self.runner.busy:
            self.runner.stop()
        else:
            self.close()

    def shut_down(self) -> None:
        """Ends every thread and child process: leaving with one running would abort."""
        self.runner.stop_and_wait()
        self.importing.importer.shut_down()
        self.centre.tabs.shut_down()
        self.centre.welcome.shut_down()
        self.kernels.close()
        self.projects.autosave.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        dialogs.finish_typing()
        if not self.projects.may_leave():
            event.ignore()
            return
        settings = store()
        settings.setValue("geometry", self.saveGeometry())
        settings.setValue("docks", self.saveState())
        settings.setValue("splitter", self.centre.splitter.saveState())
        self.hide()
        self.shut_down()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _files_in(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)  # never a move, which deletes the file
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        files = _files_in(event.mimeData())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # A question asked inside the drop would freeze the file manager that it came from.
        QTimer.singleShot(0, self, lambda: self.open_files(files))

    def _dock(self, name: str, title: str, panel: QWidget) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(name)
        heading = plain_label(title, dock)
        heading.setObjectName("heading")
        dock.setTitleBarWidget(heading)  # no small buttons to lose a panel by; View hides them
        dock.setWidget(panel)
        return dock

    def _join(self) -> None:
        stage, tabs, importer = self.centre.stage, self.centre.tabs, self.importing.importer
        self.document.changed.connect(self._show_title)
        self.kernels.methods_found.connect(self.method.set_methods)
        self.kernels.failed.connect(self.centre.complain)
        self.projects.autosave.failed.connect(self.centre.complain)
        importer.busy_changed.connect(self.runner.hold)
        self.parts.width_wanted.connect(self._widen_parts)
        self.parts.typed.connect(self.importing.add_part)
        self.parts.selected.connect(stage.select_parts)
        stage.parts_selected.connect(self.parts.select)
        stage.counted.connect(self.parts.model.set_placed)
        self.status.check.clicked.connect(tabs.show_notices)
        tabs.notices.file_chosen.connect(self.importing.review)
        self.centre.welcome.sample_chosen.connect(self.projects.open_sample)
        for action in self.commands.reload, self.commands.review, self.commands.paste:
            self.parts.offer(action)
        for action in self.commands.add, self.parts.add_shape, self.commands.open:
            self.centre.welcome.offer(action)

    def _restore(self) -> None:
        self.resize(self.screen().availableSize().boundedTo(_AMPLE))
        self.arrange_docks()
        for key, restore in (
            ("geometry", self.restoreGeometry),
            ("docks", self.restoreState),
            ("splitter", self.centre.splitter.restoreState),
        ):
            if isinstance(saved := store().value(key), QByteArray):
                restore(saved)

    def _widen_parts(self, width: int) -> None:
        self.resizeDocks(self.docks[:1], [width], Qt.Orientation.Horizontal)

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.document.name}[*] - {tr('Nesting Workbench')}")
        self.setWindowModified(self.document.modified)

    def _prepare_kernels(self) -> None:
        if not self.runner.busy:
            self.kernels.prepare(self.document.settings)


def _files_in(data: QMimeData | None) -> list[Path]:
    return [Path(url.toLocalFile()) for url in (data.urls() if data else ()) if url.isLocalFile()]
