"""A DXF drawing to parts."""

import gc
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from core.formats.dxf.assemble import assemble
from core.formats.dxf.chain import Chain
from core.formats.dxf.document import Document, load
from core.formats.dxf.explode import Sketch, explode
from core.formats.dxf.join import join_marks
from core.formats.dxf.layers import Roles
from core.formats.dxf.marks import add_marks
from core.formats.dxf.omissions import tell_omissions
from core.formats.dxf.parts import parts_of
from core.formats.dxf.piece import Assembly
from core.formats.dxf.report import Report
from core.formats.dxf.scale import scale_of, tell_scale
from core.formats.dxf.tolerances import Tolerances
from core.formats.dxf.trace import Trace
from core.formats.limits import read_bytes
from core.formats.reading import Drawing, Fate, Reading, ReadOptions, Role
from core.language import tr
from core.model import Level, NestError
from core.model.motion import Floats

_MOST_PICTURED = 500_000  # points along arcs


def read_dxf(path: str | Path, options: ReadOptions | None = None) -> Reading:
    """The parts of a drawing, and all that was repaired or is in doubt.

    A file that cannot be used gives no parts and an ERROR notice.
    """
    path = Path(path)
    try:
        with _collector_paused():
            return _read(path, options or ReadOptions())
    except NestError as error:
        return Reading.failed(path, str(error))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A large drawing is millions of small objects, which it would go through again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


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
        add_marks(assembly, lines[Role.MARK], letterings, tolerances, report)
        _tell_vague(lines[Role.MARK] + lines[Role.IGNORE], roles, tolerances, report)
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
    width, height = np.ptp(Trace.of(chains, 0.002, _MOST_PICTURED).points, axis=0).tolist()
    return width, height


def _tell_vague(uncut: list[Chain], roles: Roles, tolerances: Tolerances, report: Report) -> None:
    """A wrong guess about a layer must not lose a hole or a part in silence."""
    vague = join_marks([chain for chain in uncut if roles.is_vague(chain.origin)], tolerances)
    text = tr("Closed contours that are not cut, going by their layer or line type: {count}.")
    report.about(Level.WARNING, text, vague.closed)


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
    traces = {
        fate: Trace.of(some, tolerances.same / 4, _MOST_PICTURED)
        for fate, some in chains.items()
        if some
    }
    return {
        fate: np.split(trace.points, np.flatnonzero(np.diff(trace.chains)) + 1)
        for fate, trace in traces.items()
    }
