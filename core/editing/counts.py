"""Keeps a layout's books: every ordered copy is on a sheet or in the list."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from core.model import Layout, Unplaced


def waiting(layout: Layout) -> Counter[int]:
    """Copies that may still be placed, by part. Fillers count up to their most."""
    return Counter({i: part.quantity for i, part in enumerate(layout.job.parts)}) - layout.counts


def balanced(layout: Layout, reasons: Mapping[int, str]) -> Layout:
    """Lists as unplaced whatever the sheets lack. A part with no new reason keeps its old one."""
    known = {missing.part: missing.reason for missing in layout.unplaced} | dict(reasons)
    unplaced = tuple(
        Unplaced(part, quantity, known.get(part, ""))
        for part, quantity in sorted(waiting(layout).items())
        if not layout.job.parts[part].filler
    )
    return replace(layout, unplaced=unplaced)


def sheets_left(layout: Layout, stock: int) -> int | None:
    """None if there are as many as are needed."""
    count = layout.job.stock[stock].count
    used = sum(sheet.repeat for sheet in layout.sheets if sheet.stock == stock)
    return None if count is None else max(count - used, 0)
