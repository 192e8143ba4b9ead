"""Parts and sheets that neither a hand nor a run may move."""

from collections.abc import Sequence
from dataclasses import replace

from core.editing.sheets import Edit, check_open, with_sheets
from core.model import Layout, Sheet


def locks(layout: Layout) -> tuple[Sheet, ...]:
    """What the next run must leave in place, for `Job.locked`."""
    held = (
        replace(sheet, placements=tuple(p for p in sheet.placements if p.locked or sheet.locked))
        for sheet in layout.sheets
    )
    return tuple(sheet for sheet in held if sheet.placements)


def lock_parts(layout: Layout, index: int, chosen: Sequence[int], locked: bool) -> Edit:
    sheet, among = layout.sheets[index], set(chosen)
    check_open(sheet)
    placements = tuple(
        p._replace(locked=locked) if k in among else p for k, p in enumerate(sheet.placements)
    )
    changed = with_sheets(layout, index, replace(sheet, placements=placements))
    return Edit(changed, index, tuple(chosen))


def lock_sheet(layout: Layout, index: int, locked: bool) -> Edit:
    """Unlocking a sheet also frees every part on it."""
    sheet = layout.sheets[index]
    placements = tuple(p._replace(locked=p.locked and locked) for p in sheet.placements)
    changed = replace(sheet, placements=placements, locked=locked)
    return Edit(with_sheets(layout, index, changed), index)
