"""File names that are safe on Windows, whatever a part or a material is called."""

import re
import unicodedata

_FORBIDDEN = '<>:"/\\|?*'
_RESERVED = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)", re.I)


def safe_file_name(name: str, longest: int = 60) -> str:
    """One path component, without a suffix, that cannot leave its folder or name a device."""
    letters = (
        "_" if letter in _FORBIDDEN or unicodedata.category(letter)[0] == "C" else letter
        for letter in " ".join(unicodedata.normalize("NFC", name).split())
    )
    safe = re.sub(r"\.{2,}", ".", "".join(letters))[:longest].strip(". ")
    return f"_{safe}" if not safe or _RESERVED.match(safe) else safe


def is_reserved(name: str) -> bool:
    """Whether Windows takes this file name for a device, as it does `NUL` and `com1.dxf`."""
    return bool(_RESERVED.match(name))
