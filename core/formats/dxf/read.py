"""A DXF drawing to parts."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from core.formats.dxf.assemble import Assembly, assemble
from core.formats.dxf.chain import Chain
from core.formats.dxf.document import Document, load
from core.formats.dxf.explode import Sketch, explode
from core.formats.dxf.join import join_marks
from core.formats.dxf.layers import Roles
from core.formats.dxf.lettering import Lettering
from core.formats.dxf.marks import Marker
from core.formats.dxf.omissions import tell_omissions
from core.formats.dxf.parts import parts_of
from core.formats.dxf.report import Report
from core.formats.dxf.scale import scale_of, tell_scale
from core.formats.dxf.tolerances import Tolerances
from core.formats.dxf.trace import Trace
from core.formats.limits import read_bytes
from core.formats.reading import Drawing, Fate, Reading, ReadOptions, Role
from core.language import tr
from core.model import Level, NestError
from core.model.motion import Floats


def read_dxf(path: str | Path, options: ReadOptions | None = None) -> Reading:
    """The parts of a drawing, and all that was repaired or is in doubt.

    A file that cannot be used gives no parts and an ERROR notice.
    """
    path = Path(path)
    try:
        return _read(path, options or ReadOptions())
    except NestError as error:
        return Reading.failed(path, str(error))


def _read(path: Path, options: ReadOptions) -> Reading:
    report = Report(str(path))
    document = load(read_bytes(path), report)
    scale = scale_of(document, options)
    sketch = _sketch(document, scale.mm_per_unit, options.curve_tolerance, report)
    roles = Roles(document, sketch, options.roles)
    lines: dict[Role, list[Chain]] = defaultdict(list)
    for chain in sketch.chains:
        lines[roles.of(chain.origin)].append(chain)
    size = _size(lines[Role.CUT])
    tolerances = Tolerances.for_size(max(size), options.join_tolerance)

    try:
        assembly = assemble(lines[Role.CUT], sketch.letterings, options.frame, tolerances, report)
        letterings = [x for x in sketch.letterings if roles.of_layer(x.origin.layer) != Role.IGNORE]
        _add_marks(assembly, lines[Role.MARK], letterings, roles, tolerances, report)
        parts = parts_of(assembly.pieces, path, options, tolerances, report)
    except NestError as error:  # the planner may yet get past it by leaving out a layer
        report.error(str(error))
        assembly, parts = Assembly(dropped=lines[Role.CUT] + lines[Role.MARK]), ()

    sizes = [(part.shape.width, part.shape.height) for part in parts]
    tell_scale(scale, max(sizes, key=max, default=None), options.unit is not None, report)
    roles.tell(report)
    tell_omissions(sketch, roles, report)
    if not parts and not any(notice.level is Level.ERROR for notice in report.notices):
        report.error(tr("The drawing has no closed outline on a layer that is cut."))
    fates = _fates(assembly, lines[Role.IGNORE], tolerances)
    drawing = Drawing(roles.layers, fates, size, scale.stated, tolerances.join, assembly.frame)
    return Reading(path, parts, report.notices, scale.mm_per_unit, drawing=drawing)


def _sketch(document: Document, scale: float, tolerance: float, report: Report) -> Sketch:
    sketch = explode(document, document.model, scale, tolerance)
    if sketch.chains:
        return sketch
    layouts = [records for records in document.paper_layouts() if records]
    for records in sorted(layouts, key=len, reverse=True):
        on_paper = explode(document, records, scale, tolerance)
        if on_paper.chains:
            text = tr(
                "The model is empty, so the fullest paper layout is read. A view on paper may not "
                "be at full scale: check the size."
            )
            report.warning(text)
            return on_paper
    return sketch


def _size(chains: list[Chain]) -> tuple[float, float]:
    if not chains:
        return 0.0, 0.0
    width, height = np.ptp(Trace.of(chains, 0.002).points, axis=0).tolist()
    return width, height


def _add_marks(
    assembly: Assembly,
    marks: list[Chain],
    letterings: list[Lettering],
    roles: Roles,
    tolerances: Tolerances,
    report: Report,
) -> None:
    if not (marks or letterings or assembly.marks or assembly.strays):
        return
    marker = Marker(assembly.pieces, tolerances)
    joined = join_marks(marks, tolerances)
    drawn = marker.give_lines(joined.closed + joined.open)
    uncut = marker.give_lines(assembly.marks)
    strays = marker.give_lines(assembly.strays, least_share=0.5)
    assembly.dropped += drawn.dropped + uncut.dropped + strays.dropped

    text = tr("Open lines in a part, which are marked and not cut: {count}.")
    report.about(Level.WARNING, text, strays.kept + strays.trimmed)
    text = tr("Open lines outside the parts are left out: {count}.")
    report.about(Level.WARNING, text, strays.dropped)
    text = tr("Closed dashed contours, which are marked and not cut: {count}.")
    report.about(
        Level.WARNING, text, [c for c in drawn.kept if c.closed and roles.is_vague(c.origin)]
    )
    text = tr("Marks that reach past their part, and may touch its neighbours: {count}.")
    report.about(Level.WARNING, text, drawn.jutting + uncut.jutting)
    report.about(Level.INFO, tr("Marks trimmed to their part's outline: {count}."), drawn.trimmed)
    # A closed one may be an outline on a layer that was guessed wrong.
    level = Level.WARNING if any(chain.closed for chain in drawn.dropped) else Level.INFO
    report.about(level, tr("Marks that lie on no part are left out: {count}."), drawn.dropped)

    kept, dropped = marker.give_letterings(letterings)
    if kept:
        text = tr("Lines of text in a part, which are marked: {count}.", count=len(kept))
        report.info(text, (lettering.centre for lettering in kept))
    if dropped:
        text = tr("Lines of text that belong to no part are left out: {count}.", count=len(dropped))
        report.info(text, (lettering.centre for lettering in dropped))


def _fates(
    assembly: Assembly, ignored: list[Chain], tolerances: Tolerances
) -> dict[Fate, list[Floats]]:
    pieces = assembly.pieces
    chains = {
        Fate.OUTLINE: [piece.outline.chain for piece in pieces],
        Fate.HOLE: [hole.chain for piece in pieces for hole in piece.holes],
        Fate.MARK: [mark for piece in pieces for mark in piece.marks],
        Fate.OPEN: assembly.unclosed,
        Fate.DROPPED: assembly.dropped,
        Fate.IGNORED: ignored,
    }
    traces = {fate: Trace.of(some, tolerances.same / 4) for fate, some in chains.items() if some}
    return {
        fate: np.split(trace.points, np.flatnonzero(np.diff(trace.chains)) + 1)
        for fate, trace in traces.items()
    }
