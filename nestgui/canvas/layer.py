"""A picture that is drawn out of sight, in slices, while the last one stands in for it."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QPointF, Qt
from PySide6.QtGui import QImage, QPainter, QTransform
from PySide6.QtWidgets import QWidget

from nestgui.canvas.slices import Slicer, Steps


class Layer(QObject):
    def __init__(self, widget: QWidget, draw: Callable[[QPainter, QTransform], Steps]) -> None:
        super().__init__(widget)
        self._widget, self._draw = widget, draw
        self._slicer = Slicer(self)
        self._slicer.finished.connect(self._drawn)
        self._picture: tuple[QImage, QTransform] | None = None
        self._begun_for: object = None
        self._stale = True
        self._painting = False

    @property
    def up_to_date(self) -> bool:
        return not (self._stale or self._slicer.busy)

    def invalidate(self) -> None:
        """The picture under way is finished first, or quick changes would never show at all."""
        self._stale = True
        self._widget.update()

    def clear(self) -> None:
        self._picture = self._begun_for = None

    def paint(self, painter: QPainter, view: QTransform, pose: QTransform | None = None) -> None:
        """`pose` moves the picture as a whole, in millimetres."""
        wanted = QTransform(view), self._widget.size(), self._widget.devicePixelRatioF()
        if wanted != self._begun_for or (self._stale and not self._slicer.busy):
            self._begun_for, self._stale = wanted, False
            self._slicer.start(self._render(QTransform(view)))
            self._painting = True
            self._slicer.advance()  # a light picture is ready at once
            self._painting = False
        if self._picture:
            image, drawn_in = self._picture
            moved = drawn_in.inverted()[0] * (pose or QTransform()) * view
            painter.setTransform(QTransform() if drawn_in == view and not pose else moved)
            painter.drawImage(QPointF(), image)

    def _render(self, view: QTransform) -> Steps:
        ratio = self._widget.devicePixelRatioF()
        image = QImage(self._widget.size() * ratio, QImage.Format.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(ratio)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(self._widget.font())
            yield from self._draw(painter, view)
        self._picture = image, view

    def _drawn(self) -> None:
        if not self._painting:
            self._widget.update()
