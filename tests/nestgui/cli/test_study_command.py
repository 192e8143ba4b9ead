import json
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

from nestgui.cli import main


@pytest.fixture
def study(tmp_path, monkeypatch, capsys, qapp):
    monkeypatch.setattr("core.study.running.LocalPool", lambda workers: ThreadPoolExecutor(1))
    monkeypatch.chdir(tmp_path)
    rows = (f"p{k},{20 + 17 * k % 60},{15 + 29 * k % 50},1" for k in range(9))
    (tmp_path / "parts.csv").write_text("\n".join(["name,width,height,quantity", *rows]), "utf-8")

    def run(flags):
        common = "study parts.csv --placement ridgeline --runs 2 --evaluations 30"
        return main(f"{common} {flags}".split()), *capsys.readouterr()

    return run


def test_json_csv_and_plot(study, tmp_path):
    flags = "--free --search area,ga:GA2 --vary population=4,8 --json --csv t.csv --plot p.svg"
    status, out, err = study(flags)
    found = json.loads(out)
    labels = [row["method"] for row in found["rows"]]
    assert (status, found["planned"], len(labels)) == (0, 6, 3)
    assert "ridgeline + ga (GA2) population=8" in labels
    for row in found["rows"]:
        assert [run["seed"] for run in row["runs"]] == [0, 1]
        assert row["mean"] == pytest.approx(sum(run["waste"] for run in row["runs"]) / 2)
    assert "Finished 6 of 6 runs." in err
    assert len((tmp_path / "t.csv").read_text("utf-8-sig").splitlines()) == 4
    assert set(labels) <= set(ElementTree.parse(tmp_path / "p.svg").getroot().itertext())


def test_an_earlier_table_needs_overwrite(study, tmp_path):
    (table := tmp_path / "t.csv").write_text("yesterday's")
    assert study("--search area --csv t.csv")[0] == 2
    assert table.read_text() == "yesterday's"
    assert study("--search area --csv t.csv --overwrite")[0] == 0
    assert "ridgeline" in table.read_text("utf-8-sig")


def test_unplaced_parts_show_in_the_table_and_the_status(study, tmp_path):
    status, out, err = study("--sheet 100x100:1 --search area --plot p.png")
    assert status == 1
    assert int(out.splitlines()[1].split()[-1]) > 0
    assert "left parts unplaced" in err
    assert QImage(str(tmp_path / "p.png")).width() == 1800


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--search nope", "nope"),
        ("--vary cooling=0.5,2", "cooling"),
        ("--vary population=4", "has a parameter population"),
        ("--vary cooling", "at least one value"),
        ("--plot p.gif", ".png or .svg"),
        ("--csv parts.csv", "already an input"),
    ],
)
def test_bad_usage_is_refused_before_any_run(study, flags, cause):
    status, out, err = study(flags)
    assert (status, out) == (2, "")
    assert cause in err
    assert "Finished" not in err
