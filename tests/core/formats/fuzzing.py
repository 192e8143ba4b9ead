"""Inputs grown from our own fixtures. A reader must refuse each plainly, or give sound parts."""

import io
import json
import math
import random
import zipfile

import openpyxl

from core.formats.instance import read_instance
from core.formats.lists.read import read_list
from core.formats.project import load_project, save_project
from core.geometry.validator import validate
from core.model import NestError
from tests.core.formats.project.everything import FORMAT_1

_ROWS = [
    ["file", "name", "qty", "width", "height", "dia", "bore", "units", "rotations", "prio", "t"],
    ["", "Träger", 4, 1250.5, 80, "", "", "mm", "0 180", 1, 1.5],
    ["", "座金", 12, "", "", 2, "3/4", "in", "free", 0, 0.125],
    ["sub\\gone.dxf", "", 1, "", "", "", "", "", "step 15", "", ""],
]
_CELLS = [
    *("", "0", "-1", "1e308", "1e-320", "nan", "9" * 400, "1,250", "1.2.3", "1/0", "½", "²", "."),
    *('"', "=A1", "#REF!", "..", "/", "C:", "file:", "step 1", "total", "size", "Ø", "x", "w (ft)"),
    *(*_ROWS[0], "shape", "grain", "mirror", "{0}", "a\nb", True, 1e300),
]
_VALUES = [None, True, -1, 0, 1, 2, 10**9, 10**30, 1e9, 1e-300, math.inf, "", "x", [], {}, [[]]]
_INSTANCE = """{"strip_height": 9, "items": [
    {"demand": 2, "allowed_orientations": [0],
     "shape": {"type": "simple_polygon", "data": [[0, 0], [4, 0], [2, 3]]}},
    {"id": 1, "demand": 1, "shape": {"type": "rectangle", "data": {"width": 2, "height": 1}}}]}"""


def fuzz_text_list(seed, folder):
    chance = random.Random(seed)
    delimiter = chance.choice(",;\t")
    text = "\n".join(delimiter.join(map(str, row)) for row in _grown_rows(chance))
    data = text.encode(chance.choice(["utf-8", "utf-16", "cp932", "cp1252"]), "replace")
    (folder / "a.csv").write_bytes(_scratched(data, chance))
    return _sound(read_list(folder / "a.csv"))


def fuzz_workbook(seed, folder):
    chance = random.Random(seed)
    book = openpyxl.Workbook()
    for row in _grown_rows(chance):
        book.active.append(row)
    book.save(whole := io.BytesIO())
    with zipfile.ZipFile(whole) as old, zipfile.ZipFile(folder / "a.xlsx", "w") as new:
        for name in old.namelist():
            data = old.read(name)
            new.writestr(name, _scratched(data, chance) if "sheet1" in name else data)
    return _sound(read_list(folder / "a.xlsx"))


def fuzz_instance(seed, folder):
    chance = random.Random(seed)
    (folder / "a.json").write_bytes(_grown_json(_INSTANCE, chance))
    return _sound(read_instance(folder / "a.json"))


def fuzz_project(seed, folder):
    chance = random.Random(seed)
    with zipfile.ZipFile(FORMAT_1) as old, zipfile.ZipFile(packed := io.BytesIO(), "w") as new:
        new.writestr("project.json", _grown_json(old.read("project.json"), chance))
    data = packed.getvalue() if seed % 4 else _scratched(FORMAT_1.read_bytes(), chance)
    (folder / "a.nest").write_bytes(data)
    try:
        project = load_project(folder / "a.nest")
    except NestError:
        return False
    for layout in filter(None, [project.layout, *(run.layout for run in project.runs)]):
        validate(layout)  # follows every index
        assert math.isfinite(layout.density)
    save_project(project, folder / "b.nest")
    assert load_project(folder / "b.nest").job == project.job
    return True


# Each returns whether its input was taken.
FUZZERS = [fuzz_text_list, fuzz_workbook, fuzz_instance, fuzz_project]


def _sound(reading):
    assert reading.parts or reading.incomplete
    for part in reading.parts:
        assert part.name and part.quantity >= 0 and 0 < part.shape.area < math.inf
    return not reading.incomplete or bool(reading.parts)


def _grown_rows(chance):
    rows = [list(row) for row in _ROWS]
    for _ in range(chance.randint(1, 6)):
        row = chance.choice(rows)
        at = chance.randrange(len(row))
        row[at : at + chance.choice([0, 1, 1, 1, 2])] = [chance.choice(_CELLS)]
    return rows[chance.random() < 0.1 :]


def _grown_json(text, chance):
    content = json.loads(text)
    node, key = chance.choice(list(_places(content)))
    if chance.random() < 0.2:
        del node[key]
    else:
        node[key] = chance.choice(_VALUES)
    return json.dumps(content).encode()


def _places(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from _places(node[key])


def _scratched(data, chance):
    scratched = bytearray(data)
    for _ in range(chance.choice([0, 0, 1, 3])):
        at = chance.randrange(len(scratched))
        scratched[at : at + chance.choice([0, 1, 1, 1, 9])] = chance.randbytes(1)
    return bytes(scratched)
