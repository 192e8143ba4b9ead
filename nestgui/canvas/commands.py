"""The edits that a key, a button or a menu asks for."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal

from core.editing.bump import Direction, bump
from core.editing.locking import lock_parts, lock_sheet
from core.editing.moves import Group, flipped, shifted, turned
from core.editing.remnant import leftover, remnant_of
from core.editing.sheets import Edit, rearranged, split_off
from core.editing.transfer import to_list, to_sheet
from core.language import tr
from core.model import Job, NestError
from core.units import shown_unit
from nestgui.canvas.view import SheetView

_NUDGE = {"mm": 1.0, "in": 1.27}  # mm; a twentieth of an inch


class Commands(QObject):
    """Each works on the desk's chosen parts, or on its sheet."""

    remnant_saved = Signal(object)

    def __init__(self, view: SheetView) -> None:
        super().__init__(view)
        self._view, self._desk = view, view.desk

    def turn(self, step: float) -> None:
        self._change(tr("Turn parts"), partial(turned, step=step))

    def flip(self) -> None:
        self._change(tr("Flip parts"), flipped)

    def nudge(self, direction: Direction, steps: float) -> None:
        dx, dy = (along * steps * _NUDGE[shown_unit()] for along in direction.value)
        self._change(tr("Nudge parts"), lambda _, group: shifted(group, dx, dy))

    def bump(self, direction: Direction) -> None:
        self._on_chosen(tr("Bump parts"), bump, direction)

    def toggle_lock(self) -> None:
        locked = not all(placement.locked for placement in self._desk.group)
        self._on_chosen(tr("Lock parts") if locked else tr("Unlock parts"), lock_parts, locked)

    def to_list(self) -> None:
        self._on_chosen(tr("Back to the list"), to_list)

    def to_sheet(self, target: int | None = None) -> None:
        self._on_chosen(tr("Move to another sheet"), to_sheet, target)

    def select_all(self) -> None:
        if self._desk.sheet and not self._view.hand:
            self._desk.choose(range(len(self._desk.sheet.placements)))

    def select_next(self, step: int) -> None:
        desk = self._desk
        if desk.sheet and desk.sheet.placements and not self._view.hand:
            following = desk.chosen[0] + step if desk.chosen else min(step, 0)
            desk.choose([following % len(desk.sheet.placements)])

    def toggle_sheet_lock(self) -> None:
        desk = self._desk
        locked = not desk.layout.sheets[desk.index].locked
        label = tr("Lock the sheet") if locked else tr("Unlock the sheet")
        desk.apply(label, partial(lock_sheet, desk.layout, desk.index, locked))

    def split_off(self) -> None:
        desk = self._desk
        desk.apply(tr("Edit one copy separately"), partial(split_off, desk.layout, desk.index))

    def save_remnant(self) -> None:
        desk = self._desk
        try:
            stock = remnant_of(desk.layout, desk.index)
        except NestError as error:
            self._view.say(str(error))
            return
        shape = leftover(desk.layout, desk.index)
        self.remnant_saved.emit(stock)
        self._view.remnant = shape
        self._view.say(stock.name)

    def _change(self, label: str, change: Callable[[Job, Group], Group]) -> None:
        desk = self._desk
        if hand := self._view.hand:
            hand.regrip(change)
            self._view.update()
            return

        def edit() -> Edit:
            changes = zip(desk.chosen, change(desk.layout.job, desk.group), strict=True)
            return rearranged(desk.layout, desk.index, dict(changes))

        desk.apply(label, edit)

    def _on_chosen(self, label: str, edit: Callable[..., Edit], *more: object) -> None:
        desk = self._desk
        if not desk.chosen:
            self._view.say(tr("Select a part first."))
        elif not self._view.hand:
            desk.apply(label, partial(edit, desk.layout, desk.index, desk.chosen, *more))
