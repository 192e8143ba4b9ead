"""Carrying parts between the sheet in view, the thumbnails and the tray."""

from functools import partial

from PySide6.QtCore import QObject, QPointF

from core.editing.moves import Point, centred, fresh, group_bounds
from core.editing.sheets import movable, rearranged
from core.editing.transfer import from_list, to_list, to_sheet
from core.language import tr
from core.model import NestError
from nestgui.canvas.hand import Hand
from nestgui.canvas.strip import SheetStrip
from nestgui.canvas.tray import Tray
from nestgui.canvas.view import SheetView


class Carrier(QObject):
    """Mouse positions are on the screen, since a drag crosses from one widget to another."""

    def __init__(self, view: SheetView, strip: SheetStrip, tray: Tray) -> None:
        super().__init__(view)
        self._view, self._desk, self._strip, self._tray = view, view.desk, strip, tray
        tray.lifted.connect(self._lift_from_list)
        tray.dragged.connect(self.move)
        tray.dropped.connect(self.drop)
        tray.sent.connect(self._send_from_list)

    def lift(self, grip: Point) -> bool:
        """Picks up the chosen parts, or says why not."""
        desk = self._desk
        try:
            if not desk.editable:
                raise NestError(tr("Stop the run to edit by hand."))
            group = movable(desk.layout, desk.index, desk.chosen)
        except NestError as error:
            self._view.say(str(error))
            return False
        self._view.hand = Hand(desk, desk.layout.sheets[desk.index], group, grip, desk.chosen)
        return True

    def move(self, on_screen: QPointF, straight: bool = False) -> None:
        if hand := self._view.hand:
            hand.move_to(self._on_sheet(on_screen), straight)
            self._strip.mark(self._strip.row_at(on_screen.toPoint()))
            self._view.update()

    def drop(self, on_screen: QPointF) -> None:
        desk, hand, row = self._desk, self._view.hand, self._strip.row_at(on_screen.toPoint())
        if hand is None:
            return
        layout, chosen = desk.layout, hand.lifted
        target = row if row != len(layout.sheets) else None
        away = self._tray.holds(on_screen.toPoint()) or self._off_sheet(hand)
        if row is None and not away:
            self.lay_down(tr("Move parts") if chosen else tr("Place a part"))
            return
        part = hand.group[0].part
        self.put_back()
        if row is None:
            if chosen:
                desk.apply(tr("Back to the list"), partial(to_list, layout, desk.index, chosen))
        elif chosen:
            edit = partial(to_sheet, layout, desk.index, chosen, target)
            desk.apply(tr("Move to another sheet"), edit)
        else:
            desk.apply(tr("Place a part"), partial(from_list, layout, target, part))

    def lay_down(self, label: str) -> None:
        """Leaves the parts on the sheet just as they are held."""
        desk, hand = self._desk, self._view.hand
        if hand is None:
            return
        self._let_go()
        if hand.lifted:
            changes = dict(zip(hand.lifted, hand.group, strict=True))
            edit = partial(rearranged, desk.layout, desk.index, changes)
        else:
            edit = partial(from_list, desk.layout, self._index(), hand.group[0].part, hand.group)
        if not desk.apply(label, edit):
            hand.put_back()

    def put_back(self) -> None:
        if hand := self._view.hand:
            self._let_go()
            hand.put_back()

    def abandon(self) -> None:
        """The sheet that the parts came from is gone."""
        if self._view.hand:
            self._let_go()
            self._desk.check()

    def _let_go(self) -> None:
        self._view.hand = None
        self._strip.mark(None)
        self._view.update()

    def _lift_from_list(self, part: int, on_screen: QPointF) -> None:
        desk, at = self._desk, self._on_sheet(on_screen)
        if desk.sheet:
            job = desk.layout.job
            self._view.hand = Hand(desk, desk.sheet, centred(job, (fresh(job, part),), at), at)
            self._view.setFocus()  # so that keys turn the part on its way
            self.move(on_screen)

    def _send_from_list(self, part: int) -> None:
        desk = self._desk
        desk.apply(tr("Place a part"), partial(from_list, desk.layout, self._index(), part))

    def _index(self) -> int | None:
        """None while the sheet in view is only a picture of the stock."""
        return self._desk.index if self._desk.layout.sheets else None

    def _on_sheet(self, on_screen: QPointF) -> Point:
        return self._view.to_sheet(self._view.mapFromGlobal(on_screen))

    def _off_sheet(self, hand: Hand) -> bool:
        job, sheet = self._desk.layout.job, self._desk.sheet
        assert sheet is not None
        left, bottom, right, top = group_bounds(job, hand.group)
        stock = job.stock[sheet.stock]
        return right < 0 or top < 0 or left > stock.length or bottom > stock.width
