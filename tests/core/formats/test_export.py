import errno
import os
import shutil
from pathlib import Path

import pytest

from core.formats.atomic import check_file, check_folder, write_atomically
from core.formats.export import ExportOptions, earlier_export, export_dxf
from core.formats.names import safe_file_name
from core.model import NestError
from tests.core.formats.exported import layout_of
from tests.shapes import disc


def sheets(count, **rules):
    return layout_of([disc(20)], *([(0, 20 + count + k, 20)] for k in range(count)), **rules)


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def fail_on_call(monkeypatch, owner, name, nth, code):
    real, calls = getattr(owner, name), []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) == nth:
            raise OSError(code, os.strerror(code))
        return real(*arguments)

    monkeypatch.setattr(owner, name, failing)


def test_a_name_gives_material_thickness_repeat_and_unit(tmp_path):
    layout = sheets(1, repeat=4, material="SUS304 2B 鋼", thickness=3.175)
    (metric,) = export_dxf(layout, tmp_path)
    (inches,) = export_dxf(layout, tmp_path, ExportOptions(unit="in"), overwrite=True)
    assert metric.name == "sheet01_SUS304-2B-鋼_3.175mm_x4_mm.dxf"
    assert inches.name == "sheet01_SUS304-2B-鋼_0.125in_x4_in.dxf"
    assert earlier_export(tmp_path) == [inches]


@pytest.mark.parametrize(
    "name", ["../../up", "..\\up", "C:\\x", "CON", "nul.txt", "a\0\n", "..", "鋼" * 300]
)
def test_no_name_leaves_the_folder_or_names_a_device(tmp_path, name):
    safe = safe_file_name(name)
    assert safe and not set(safe) & set("/\\:\0\n") and safe[-1] not in ". "
    assert safe.split(".")[0].upper() not in ("CON", "NUL")
    assert export_dxf(sheets(1, material=name), tmp_path) == list(tmp_path.iterdir())


def test_a_faulty_layout_is_written_only_on_demand(tmp_path):
    layout = layout_of([disc(20)], [(0, 20, 20), (0, 25, 20)])
    with pytest.raises(NestError, match="overlap"):
        export_dxf(layout, tmp_path)
    assert not contents(tmp_path)
    assert export_dxf(layout, tmp_path, despite_faults=True)[0].is_file()


def test_exporting_again_replaces_all_of_ours_and_nothing_else(tmp_path):
    earlier = export_dxf(sheets(3), tmp_path)
    others = {shutil.copy(earlier[0], tmp_path / name) for name in ("sheet1.dxf", "kept.dxf")}
    before = contents(tmp_path)
    with pytest.raises(NestError, match="earlier export"):
        export_dxf(sheets(1, repeat=2), tmp_path)
    assert contents(tmp_path) == before
    later = export_dxf(sheets(1, repeat=2), tmp_path, overwrite=True)
    assert set(tmp_path.iterdir()) == {*later, *others}


def test_a_sheet_that_another_program_saved_is_neither_deleted_nor_left_among_new_ones(tmp_path):
    export_dxf(sheets(2), tmp_path)[1].write_text("with lead-ins")
    before = contents(tmp_path)
    with pytest.raises(NestError, match="another program saved"):
        export_dxf(sheets(1), tmp_path, overwrite=True)
    assert contents(tmp_path) == before


def test_an_input_drawing_is_never_replaced(tmp_path):
    (drawing,) = export_dxf(sheets(1), tmp_path)
    with pytest.raises(NestError, match="drawing of this job"):
        export_dxf(sheets(2, source=str(drawing)), tmp_path, overwrite=True)


@pytest.mark.parametrize(
    ("owner", "name", "nth", "code", "cause"),
    [(os, "fsync", 3, errno.ENOSPC, "disk is full")]
    + [(Path, "replace", nth, errno.EACCES, "open elsewhere") for nth in range(1, 6)],
)
def test_a_failure_half_way_leaves_the_earlier_export_whole(
    tmp_path, monkeypatch, owner, name, nth, code, cause
):
    export_dxf(sheets(3), tmp_path)
    before = contents(tmp_path)
    fail_on_call(monkeypatch, owner, name, nth, code)
    with pytest.raises(NestError, match=cause):
        export_dxf(sheets(2), tmp_path, overwrite=True)
    assert contents(tmp_path) == before


def test_a_cancelled_export_changes_nothing(tmp_path):
    def cancel(done, total):
        raise NestError(f"cancelled at {done} of {total}")

    with pytest.raises(NestError, match="1 of 2"):
        export_dxf(sheets(2), tmp_path, progress=cancel)
    assert not contents(tmp_path)


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    write_atomically(tmp_path / "a.csv", b"old")
    fail_on_call(monkeypatch, os, "fsync", 1, errno.ENOSPC)
    with pytest.raises(NestError, match="disk is full"):
        write_atomically(tmp_path / "a.csv", b"new")
    assert contents(tmp_path) == {"a.csv": b"old"}


def test_places_are_checked_without_a_trace(tmp_path):
    check_file(tmp_path / "new" / "deeper" / "a.pdf")
    assert not contents(tmp_path)
    (tmp_path / "file").touch()
    for check, path, cause in [
        (check_folder, tmp_path / "file" / "out", "not a folder"),
        (check_file, tmp_path, "not a file"),
        (check_file, tmp_path / "AUX.pdf", "reserves"),
    ]:
        with pytest.raises(NestError, match=cause):
            check(path)
