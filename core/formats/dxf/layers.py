"""A role for each layer: the planner's choice, or else a guess from its name and line type."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from enum import Enum, auto

from core.formats.dxf.chain import Origin
from core.formats.dxf.document import Document, LayerStyle
from core.formats.dxf.explode import Sketch
from core.formats.dxf.report import Report
from core.formats.reading import Layer, Role
from core.language import tr

OUTER, INNER = "cut_outer", "cut_inner"  # the layers of our own cutting files
DASHED = " (dashed)"  # dashed lines among solid ones count as a layer of their own


class _Sign(Enum):
    """What a guess rests on."""

    NONE = auto()
    NAME = auto()
    VAGUE_NAME = auto()  # a frame or a sheet might also be a part
    DASHED = auto()
    HIDDEN = auto()


# Each pattern must match from the start of a word. The first that matches decides.
_WORDS = (
    (Role.IGNORE, r"(no|not|non|dont) ?(cut|plot|print)|defpoints|am (cl|[3-9]|1[01]|bor)\b"),
    (Role.CUT, r"iv (outer|interior) profiles?|iv feature profiles$"),
    (Role.MARK, r"iv (bend|feature|unconsumed)"),
    (
        Role.IGNORE,
        r"iv |(bend|bending) ?(extent|tangent|note)|sheetmetal bend tangent|bounding ?box",
    ),
    (Role.MARK, r"(kiss|half) ?cut"),
    (Role.CUT, r"cut|thr(ough|u)\b|corte|d[eé]coupe|schneid|taglio|切断|外形|カット"),
    (
        Role.MARK,
        r"bend|fold|crease|score|scoring|scrib|engrav|etch|mark(s|ing|ings|er)?\b|pocket|poc\b"
        r"|raster|grain|stamp|emboss|countersink|c ?sink|counterbore|c ?bore|text|letter|logo"
        r"|schraffur|bieg|kantung|abkant|gravi|gravu|grab|tasche|beschrift|markier|pliage|pli\b"
        r"|marquage|plegado|doblez|marcado|piega|incisi|marcat|曲げ|折り|[罫け]書|ケガキ|けがき|刻印|彫刻|文字",
    ),
    (
        Role.IGNORE,
        r"dim(s|ension\w*)?\b|anno|notes?\b|cent(er|re)( ?(line|mark)s?)?( iso| ansi)?$|constr"
        r"|hatch|hidden|title|label|viewport|vport|leader|watermark|guide|symbol|tangent"
        r"|bema(ss|ß)|hilfslini|mittellini|schriftfeld|cotas?\b|cotation|寸法|中心線|補助|図枠|表題|注記",
    ),
)
_SHEET = (
    r"((drawing|sheet|page|paper) )?(frame|border|sheet|stock|format|rahmen|cadre|page|paper)"
    r"( (iso|ansi|outline|a ?\d))?|plate [hw] \d+ [hw] \d+"
)
_GARMENT = {"1": Role.CUT, "11": Role.CUT} | dict.fromkeys(("4", "7", "8", "13", "14"), Role.MARK)


class Roles:
    """The layers of one sketch, and the role of each line on them."""

    def __init__(self, document: Document, sketch: Sketch, chosen: Mapping[str, Role]) -> None:
        self._document = document
        self._chosen = {name.casefold(): Role(role) for name, role in chosen.items()}
        drawn = Counter((chain.origin.layer, chain.origin.dashed) for chain in sketch.chains)
        self._solid = {layer for layer, dashed in drawn if not dashed}
        self._ours = any(layer.casefold() == OUTER for layer, _ in drawn)
        self._garment = "1" in self._solid and any(
            lettering.text.casefold().startswith("piece name") for lettering in sketch.letterings
        )
        self._counts: Counter[str] = Counter()
        self._guesses: dict[str, tuple[Role, _Sign]] = {}
        for (layer, dashed), count in drawn.items():
            self._note(layer, dashed, count)
        self._with_lines = list(self._guesses)
        for lettering in sketch.letterings:
            self._note(lettering.origin.layer, False, 1)
        self._rescued = self._rescue()
        self._roles = {name: self._role(name) for name in self._guesses}

    @property
    def layers(self) -> tuple[Layer, ...]:
        return tuple(
            Layer(name, self._roles[name], self._guesses[name][0], self._counts[name])
            for name in sorted(self._guesses, key=str.casefold)
        )

    def of(self, origin: Origin) -> Role:
        return self._roles.get(self._row(origin.layer, origin.dashed)) or self._roles[origin.layer]

    def of_layer(self, layer: str) -> Role:
        """Also for a layer that holds nothing readable."""
        guess = self._guesses.get(layer) or self._guess(layer, False)
        return self._chosen.get(layer.casefold(), guess[0])

    def is_vague(self, origin: Origin) -> bool:
        """Whether only the line type keeps this line from being cut."""
        row = self._row(origin.layer, origin.dashed)
        return row.casefold() not in self._chosen and self._guesses[row][1] is _Sign.DASHED

    def tell(self, report: Report) -> None:
        for name, role in self._roles.items():
            sign = _Sign.NONE if name.casefold() in self._chosen else self._guesses[name][1]
            if name in self._rescued:
                text = tr('Layer "{name}" is cut, as nothing else would be.', name=name)
                report.warning(text, layer=name)
            elif sign is _Sign.VAGUE_NAME and name in self._with_lines:
                text = tr('Layer "{name}" is left out: it seems to be a sheet or frame.', name=name)
                report.warning(text, layer=name)
            elif sign is _Sign.HIDDEN:
                text = tr('Layer "{name}" is left out: it is hidden in the drawing.', name=name)
                report.info(text, layer=name)
            elif role is Role.IGNORE:
                report.info(tr('Layer "{name}" is left out.', name=name), layer=name)
            elif role is Role.MARK:
                report.info(tr('Layer "{name}" is marked, not cut.', name=name), layer=name)

    def _row(self, layer: str, dashed: bool) -> str:
        return layer + DASHED if dashed and layer in self._solid else layer

    def _note(self, layer: str, dashed: bool, count: int) -> None:
        row = self._row(layer, dashed)
        self._counts[row] += count
        if row not in self._guesses:
            self._guesses[row] = self._guess(layer, dashed)

    def _role(self, row: str) -> Role:
        """A choice for a layer also holds for its dashed lines, unless it is to cut them."""
        of_layer = self._chosen.get(row.removesuffix(DASHED).casefold(), Role.CUT)
        fallback = self._guesses[row][0] if of_layer is Role.CUT else of_layer
        return self._chosen.get(row.casefold(), fallback)

    def _guess(self, layer: str, dashed: bool) -> tuple[Role, _Sign]:
        if self._document.layers.get(layer.casefold(), LayerStyle()).hidden:
            return Role.IGNORE, _Sign.HIDDEN
        if self._garment and layer.isdecimal():
            return _GARMENT.get(layer, Role.IGNORE), _Sign.NAME
        if self._ours:
            return _among_ours(layer), _Sign.NAME
        words = _words(layer)
        role = _named_role(words)
        if role is None and re.fullmatch(_SHEET, words):
            return Role.IGNORE, _Sign.VAGUE_NAME
        if dashed and (role is None or (role is Role.CUT and layer in self._solid)):
            return Role.MARK, _Sign.DASHED
        if role is None and words.startswith("sketch") and self._has_profile_layer():
            return Role.MARK, _Sign.NAME
        return (role, _Sign.NAME) if role else (Role.CUT, _Sign.NONE)

    def _has_profile_layer(self) -> bool:
        """A flat pattern's export puts its sketches beside the profile; a sketch's has no other."""
        return any(
            re.search(r"profile|visible|geometry$", _words(name))
            for name in self._solid
            if not _words(name).startswith("sketch")
        )

    def _rescue(self) -> set[str]:
        """If the guesses leave nothing to cut, the least sure of them are given up."""
        if any(self._role(row) is Role.CUT for row in self._with_lines):
            return set()
        free = [
            row
            for row in self._with_lines
            if row.removesuffix(DASHED).casefold() not in self._chosen
            and row.casefold() not in self._chosen
        ]
        if any(self._guesses[row][0] is Role.CUT for row in self._with_lines):
            return set()  # the planner has turned the cuts off
        for sign in (_Sign.VAGUE_NAME, _Sign.DASHED, _Sign.NAME, _Sign.HIDDEN):
            if rows := {row for row in free if self._guesses[row][1] is sign}:
                self._guesses |= dict.fromkeys(rows, (Role.CUT, _Sign.NONE))
                return rows
        return set()


def _among_ours(layer: str) -> Role:
    """In our own cutting files marks keep their source layer, whatever its name."""
    if layer.casefold() in ("sheet", "label"):
        return Role.IGNORE
    cut = layer.casefold() in (OUTER, INNER) or re.match(r"cut |holes?$|drill", _words(layer))
    return Role.CUT if cut else Role.MARK


def _words(layer: str) -> str:
    """`BendLines_2` gives `bend lines 2`."""
    name = unicodedata.normalize("NFKC", layer)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=\d)(?=\D)|(?<=\D)(?=\d)", " ", name)
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


def _named_role(words: str) -> Role | None:
    # Japanese has no spaces, so its words may start anywhere.
    start = r"(?:\b|(?=[^\x00-\u2fff]))"
    return next((role for role, known in _WORDS if re.search(f"{start}(?:{known})", words)), None)
