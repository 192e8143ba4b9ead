"""TEXT and MTEXT as plain lines, each at the left end of its baseline."""

import cmath
import math
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from core.formats.dxf.chain import Origin
from core.formats.dxf.document import whole
from core.formats.dxf.fields import Fields
from core.formats.dxf.plane import Map
from core.formats.dxf.tags import Record, unescape
from core.model import Text

_LETTER_WIDTH = 0.8  # of the height; the font is not in the file, so this is an estimate
_LINE_PITCH = 5 / 3
_SIGNS = {"c": "Ø", "d": "°", "p": "±", "%": "%", "u": "", "o": ""}
_FORMATTING = re.compile(r"\\([\\{}])|\\S([^;]*);|\\[ACcFfHQTWp][^;]*;|\\([PN~])|\\[LlOoKk]|[{}]")


class Lettering(NamedTuple):
    text: str
    start: complex
    along: complex  # the baseline's direction, as long as the letters are high
    up: complex
    origin: Origin = Origin()

    def mapped(self, move: Map, origin: Origin) -> "Lettering":
        along, up = move.direction(self.along), move.direction(self.up)
        return Lettering(self.text, move.point(self.start), along, up, origin)

    @property
    def centre(self) -> complex:
        return self.start + (self.along * _width(self.text) + self.up) / 2

    @property
    def end(self) -> complex:
        """The middle of the last letter."""
        return self.start + self.along * (_width(self.text) - _LETTER_WIDTH / 2) + self.up / 2

    def model(self, corner: complex) -> Text:
        mirrored = (self.up * self.along.conjugate()).imag < 0
        angle = round(math.degrees(cmath.phase(-self.along if mirrored else self.along)), 9) % 360
        start, (layer, colour, *_) = self.start - corner, self.origin
        return Text(self.text, start.real, start.imag, abs(self.up), angle, mirrored, layer, colour)


def read_text(record: Record, fields: Fields) -> Iterator[Lettering]:
    text = _plain(fields.get(1, ""))
    attribute = record.kind == "ATTRIB"
    if not text.strip() or (attribute and fields.flags & 1):  # 1: invisible
        return
    along = cmath.rect(abs(fields.number(40)) or 1, math.radians(fields.number(50)))
    flips = whole(fields.get(71))
    along, up = along * (-1 if flips & 2 else 1), along * (-1j if flips & 4 else 1j)
    start = fields.point(10)
    across, upward = whole(fields.get(72)), whole(fields.get(74 if attribute else 73))
    # CAD programs work out the left end of aligned text; simple writers leave that to the reader.
    if (across or upward) and 11 in fields and start in (0, fields.point(11)):
        left = {1: 0.5, 2: 1.0, 4: 0.5}.get(across, 0.0)
        down = 0.5 if across == 4 else {2: 0.5, 3: 1.0}.get(upward, 0.0)
        start = fields.point(11) - along * _width(text) * left - up * down
    yield Lettering(text, start, along, up)


def read_mtext(record: Record, fields: Fields) -> Iterator[Lettering]:
    raw = unescape("".join(record.all(3)) + fields.get(1, ""))
    lines = _FORMATTING.sub(_unformatted, raw).replace("^J", "\n").split("\n")
    turn = cmath.phase(fields.point(11)) if 11 in fields else math.radians(fields.number(50))
    along = cmath.rect(abs(fields.number(40)) or 1, turn)
    up = along * (1j if fields.extrusion[2] > 0 else -1j)
    row, column = divmod(min(max(whole(fields.get(71)), 1), 9) - 1, 3)
    pitch = _LINE_PITCH * fields.number(44, 1)
    first = (1 + pitch * (len(lines) - 1)) * row / 2 - 1
    for k, line in enumerate(map(_plain, lines)):
        if line.strip():
            start = fields.point(10) + up * (first - k * pitch) - along * _width(line) * column / 2
            yield Lettering(line, start, along, up)


def _unformatted(match: re.Match[str]) -> str:
    literal, stacked, space = match.groups()
    if space:
        return " " if space == "~" else "\n"
    return literal or re.sub(r"[\^#] ?", "/", stacked or "")


def _plain(text: str) -> str:
    text = re.sub(
        r"%%([cdpuo%])", lambda m: _SIGNS[m[1].lower()], unescape(text), flags=re.I | re.A
    )
    return re.sub(r"[\x00-\x1f]", " ", text).replace("^ ", "^").rstrip()


def _width(text: str) -> float:
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return _LETTER_WIDTH * (len(text) + 0.6 * wide)
