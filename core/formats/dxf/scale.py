"""A drawing's unit, and whether the size that follows from it is believable."""

from typing import NamedTuple

from core.formats.dxf.document import Document, whole
from core.formats.dxf.report import Report
from core.formats.reading import ReadOptions
from core.language import tr
from core.units import MM_PER_UNIT, show_size

# By $INSUNITS. The astronomical ones are taken as no unit.
_UNITS = {
    1: ("in", 25.4),
    2: ("ft", 304.8),
    4: ("mm", 1.0),
    5: ("cm", 10.0),
    6: ("m", 1000.0),
    7: ("km", 1e6),
    8: ("µin", 25.4e-6),
    9: ("mil", 0.0254),
    10: ("yd", 914.4),
    13: ("µm", 0.001),
    14: ("dm", 100.0),
    21: ("ft", 304.8006096),
}

# Bounds on the longest side of the largest part, in mm.
_LEAST = 5.0
_LEAST_UNSTATED = 15.0  # inch drawings often state nothing
_MOST = 12_000.0
_MOST_CONVERTED = 3_100.0  # past the usual sheets: the unit is likelier wrong than the part large
_MOST_INCHES = 1_500.0  # many programs say inches unless they are told otherwise
_MOST_INCHES_IF_METRIC = 500.0


class Scale(NamedTuple):
    unit: str
    mm_per_unit: float
    stated: str | None
    metric: bool  # $MEASUREMENT, which only chooses hatch patterns, but hints at the draughtsman


def unit_name(unit: str) -> str:
    names = {
        "mm": tr("millimetres"),
        "cm": tr("centimetres"),
        "m": tr("metres"),
        "in": tr("inches"),
    }
    return names.get(unit, unit)


def scale_of(document: Document, options: ReadOptions) -> Scale:
    stated, factor = _UNITS.get(whole(document.header.get("$INSUNITS")), (None, 0.0))
    unit = options.unit or stated or options.default_unit
    metric = whole(document.header.get("$MEASUREMENT")) == 1
    return Scale(unit, MM_PER_UNIT.get(unit, factor), stated, metric)


def tell_scale(
    scale: Scale, size: tuple[float, float] | None, chosen: bool, report: Report
) -> None:
    """`size` is that of the largest part; `chosen` means that the planner has set the unit."""
    unit = unit_name(scale.unit)
    if chosen:
        if scale.stated != scale.unit:
            report.info(tr("The drawing is read in {unit}, as you chose.", unit=unit))
        return
    if size is None or _is_believable(scale, max(size)):
        if scale.stated is None:
            report.info(tr("The drawing states no unit, so it is read in {unit}.", unit=unit))
        elif scale.unit != "mm":
            report.info(tr("The drawing is in {unit}, as it states.", unit=unit))
    elif scale.stated is None:
        text = tr(
            "The drawing states no unit. Read in {unit}, its largest part measures {size}. "
            "Check the unit.",
            unit=unit,
            size=show_size(*size),
        )
        report.warning(text)
    else:
        text = tr(
            "The drawing states that it is in {unit}, which makes its largest part {size}. "
            "Check the unit.",
            unit=unit,
            size=show_size(*size),
        )
        report.warning(text)


def _is_believable(scale: Scale, longest: float) -> bool:
    least = _LEAST_UNSTATED if scale.stated is None else _LEAST
    if scale.unit == "in":
        most = _MOST_INCHES_IF_METRIC if scale.metric else _MOST_INCHES
    else:
        most = _MOST if scale.unit == "mm" else _MOST_CONVERTED
    return least <= longest <= most
