"""The colours of parts and sheets: on a light screen, on a dark one, and on paper."""

from dataclasses import dataclass, replace

from PySide6.QtGui import QColor, QPalette

from nestgui.canvas.palette import part_hex

FAULT = "#e5342b"
INK = "#1c2430"  # lettering on parts, whose colours are light in every theme


def part_colour(index: int) -> QColor:
    """The colour of the job's part at this index."""
    return QColor(part_hex(index))


def translucent(colour: str, alpha: int) -> QColor:
    seen_through = QColor(colour)
    seen_through.setAlpha(alpha)
    return seen_through


@dataclass(frozen=True)
class Theme:
    table: str  # around the sheet
    sheet: str
    edge: str
    margin: str
    remainder: str
    zone: str
    text: str
    accent: str


LIGHT = Theme(
    table="#e6e9ee",
    sheet="#ffffff",
    edge="#7b8594",
    margin="#b9c1cc",
    remainder="#eaf4ec",
    zone="#c9701c",
    text="#4a5462",
    accent="#0b5fd0",
)
DARK = Theme(
    table="#1b1e23",
    sheet="#31363e",
    edge="#8791a0",
    margin="#59626f",
    remainder="#2b3d37",
    zone="#e8963f",
    text="#bac3cf",
    accent="#ffffff",
)
PAPER = replace(LIGHT, table="#ffffff", edge="#30363f", text="#1c2430")


def theme_of(palette: QPalette) -> Theme:
    return DARK if palette.color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT
