"""The density of a material, from its name.

The whole name must be understood: "aluminium composite" is not aluminium, so it has no density
until the planner gives one.
"""

import re
import unicodedata
from collections.abc import Mapping

from core.model import Layout

_STAINLESS = "stainless(?:steel)?|inox|sus|ss|aisi|2b|ba|hl|no[14]|ステンレス鋼?|ステン"
_ALUMINIUM = r"alumini?um|alu|al|アルミ(?:ニウム)?|合金|[ht]\d{1,3}"

# g/cm³, the words of which one must be in the name, and those that may stand beside them.
_KNOWN = (
    (
        7.85,
        r"steel|ms|crs|hrs|cr4|a36|s[23]\d5(?:j[r02]|mc)?|dc0\d|dd1\d|dx5\dd|ss400|s\d\dc|sm4\d0"
        "|spc[cde]|sph[cde]|se[ch]c|sg[ch]c|鉄|鋼|軟鋼|ボンデ|スチール",
        "mild|carbon|galvani[sz]ed|cold|hot|rolled|sd|p|酸洗|黒皮|亜鉛|めっき|メッキ|炭素",
    ),
    (7.93, "stainless(?:steel)?|inox|sus|ステンレス鋼?|ステン", "2b|ba|hl|no[14]"),
    (7.93, "304l?|14301", _STAINLESS),
    (7.98, "316l?|1440[14]", _STAINLESS),
    (7.70, "430|14016", _STAINLESS),
    (2.70, "alumini?um|alu|al|アルミ(?:ニウム)?|a?(?:1050|1100|6061|6063|6082)p?", _ALUMINIUM),
    (2.68, "a?5052p?", _ALUMINIUM),
    (2.66, "a?5083p?", _ALUMINIUM),
    (2.79, "a?2017p?", _ALUMINIUM),
    (2.80, "a?7075p?", _ALUMINIUM),
    (8.94, "copper|cu|c1(?:020|100|220)p?|銅", "純"),
    (8.45, "brass|c2(?:600|680|801)p?|真鍮|真ちゅう|黄銅", ""),
    (4.51, "titanium|ti|チタン", "純"),
    (1.19, "acrylic|pmma|アクリル", "cast|clear|透明"),
    (1.20, "polycarbonate|pc|ポリカ(?:ーボネート)?", "clear|透明"),
    (1.41, "pom|acetal|ポリアセタール", ""),
    (0.75, "mdf", ""),
    (0.60, "plywood|合板|ベニヤ", ""),
)
_THICKNESS = re.compile(r"\d+(?:[.,]\d+)?\s*(?:mm|t)\b|(?<![a-z])t\s*=?\s*\d+(?:[.,]\d+)?(?:mm)?")
_FORM = "sheet|plate|板|材"


def density_of(material: str, given: Mapping[str, float]) -> float | None:
    """In g/cm³. The planner's own figure comes first."""
    own = {_folded(name): density for name, density in given.items()}
    return own.get(_folded(material)) or usual_density(material)


def usual_density(material: str) -> float | None:
    words = re.sub(r"[\W_]+", "", _THICKNESS.sub("", _folded(material)))
    for density, needed, beside in _KNOWN:
        others = f"(?:{'|'.join(filter(None, [beside, _FORM]))}){{0,4}}"
        if re.fullmatch(f"(?:{others}(?:{needed})){{1,3}}{others}", words):
            return density
    return None


def unknown_materials(layout: Layout) -> list[str]:
    """The materials whose density is all that is missing for a weight."""
    grades = (layout.grade(sheet) for sheet in layout.sheets)
    names = {_folded(material): material.strip() for material, thickness in grades if thickness}
    return [name for name in names.values() if usual_density(name) is None]


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).strip().casefold()
