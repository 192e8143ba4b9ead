"""Layouts to export, and their files read back with ezdxf alone."""

from dataclasses import replace

import ezdxf
import numpy as np
import shapely
from ezdxf.math import Vec2

from core.model import Contour, Job, Layout, Part, Placement, Shape, Sheet, Stock, Text


def marked_plate(mark_layer="BEND", mark_colour=2, words="R7"):
    """Has no symmetry: an arc, a round and a slotted hole, a bend line and a text."""
    outline = Contour(np.array([(0, 0, 0), (90, 0, 0.4), (90, 50, 0), (20, 50, -0.2), (0, 30, 0)]))
    slot = Contour(np.array([(50, 10, 0), (70, 10, 1), (70, 18, 0), (50, 18, 1)]))
    cuts = [
        replace(c, layer="Profile", colour=3) for c in (outline, Contour.circle(5, 15, 15), slot)
    ]
    bend = Contour(np.array([(35, 2, 0), (40, 48, 0)]), False, mark_layer, mark_colour)
    text = Text(words, 50, 30, 5, 10, layer=mark_layer, colour=mark_colour)
    return Shape(cuts[0], tuple(cuts[1:]), (bend,), (text,))


def layout_of(shapes, *sheets, repeat=1, **rules):
    """Each sheet is a list of placements' fields. The job orders just what is placed."""
    laid = tuple(Sheet(0, tuple(Placement(*p) for p in sheet), repeat) for sheet in sheets)
    counts = Layout(Job(), laid).counts
    rules = {"name": "part", "rotations": None, "mirror": True} | rules
    parts = [Part(shape=shape, quantity=counts[k], **rules) for k, shape in enumerate(shapes)]
    return Layout(Job(tuple(parts), (Stock(1000, 800),)), laid)


def entities(path):
    drawing = ezdxf.readfile(path)
    auditor = drawing.audit()
    assert not auditor.errors and not auditor.fixes
    return list(drawing.modelspace())


def traced(found, layer):
    """All that is drawn on a layer, as fine polylines."""
    lines = []
    for entity in (e for e in found if e.dxf.layer == layer and e.dxftype() != "TEXT"):
        for piece in entity.virtual_entities() if "POLY" in entity.dxftype() else [entity]:
            straight = piece.dxftype() == "LINE"
            points = (piece.dxf.start, piece.dxf.end) if straight else piece.flattening(1e-4)
            lines.append([tuple(Vec2(point)) for point in points])
    return shapely.MultiLineString(lines)
