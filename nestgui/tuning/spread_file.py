"""A study's plot as a file, which needs no display."""

from PySide6.QtCore import QBuffer, QRect, QRectF
from PySide6.QtGui import QColor, QFontMetrics, QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator

from core.study.table import Study
from nestgui.report.fonts import paper_font
from nestgui.tuning.spread import paint_spread, plot_height

_WIDTH = 900
_SHARPNESS = 2  # pixels for each unit
_INK, _ACCENT = QColor("#1d232b"), QColor("#1a62bb")


def spread_picture(study: Study, suffix: str) -> bytes:
    """`suffix` is `.png` or `.svg`."""
    font = paper_font()
    font.setPixelSize(14)
    page = QRect(0, 0, _WIDTH, round(1.25 * plot_height(study, QFontMetrics(font))))
    file = QBuffer()
    file.open(QBuffer.OpenModeFlag.WriteOnly)
    device: QSvgGenerator | QImage
    if suffix == ".svg":
        device = QSvgGenerator()
        device.setOutputDevice(file)
        device.setViewBox(page)
    else:
        device = QImage(page.size() * _SHARPNESS, QImage.Format.Format_RGB32)
        device.setDevicePixelRatio(_SHARPNESS)
    with QPainter(device) as painter:
        painter.fillRect(page, QColor("white"))
        painter.setFont(font)
        paint_spread(painter, QRectF(page), study, _INK, _ACCENT)
    if isinstance(device, QImage):
        QImageWriter(file, b"png").write(device)
    return bytes(file.data().data())
