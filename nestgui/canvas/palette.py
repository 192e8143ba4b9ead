"""The colour of each part type, without Qt, so that files can use it too."""

import colorsys

_CHOSEN = (
    "#79aee3",
    "#f3b562",
    "#85c79a",
    "#b69ddb",
    "#e9d66b",
    "#6fc7cc",
    "#e3a6cd",
    "#b4cc70",
    "#c9a888",
    "#9aa5e8",
    "#a5d8f0",
    "#9fb3ad",
)
_GOLDEN = 0.6180339887


def part_hex(index: int) -> str:
    """None of the colours is red: that is kept for collisions."""
    if index < len(_CHOSEN):
        return _CHOSEN[index]
    hue = 0.08 + 0.8 * (index * _GOLDEN % 1)
    channels = colorsys.hls_to_rgb(hue, (0.66, 0.76, 0.70)[index % 3], (0.52, 0.40)[index % 2])
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)
