import pytest

from core.model import Layout, Part, Placement, Sheet, Stock
from nestgui.canvas.board import Board
from tests.nestgui.canvas.planner import Planner
from tests.shapes import frame, job_of, rectangle


@pytest.fixture
def layout():
    """A frame and two tabs, cut twice, and then a sheet with one tab."""
    parts = Part("frame", frame(150, 100, 15), 2), Part("<b>", rectangle(40, 30), 5, mirror=True)
    first = Sheet(0, (Placement(0, 5, 5), Placement(1, 200, 20), Placement(1, 200, 120)), 2)
    return Layout(job_of(parts, stock=[Stock(400, 220)]), (first, Sheet(0, (Placement(1, 5, 5),))))


@pytest.fixture
def board(qtbot, layout):
    board = Board()
    qtbot.addWidget(board)
    board.resize(800, 520)
    board.set_job(layout.job)
    board.set_layout(layout)
    with qtbot.waitActive(board):
        board.show()
        board.activateWindow()
    board.setFocus()
    Planner(board).settle()
    return board


@pytest.fixture
def planner(board):
    return Planner(board)


@pytest.fixture
def edits(board):
    """The label of each edit that the board emits."""
    labels = []
    board.edited.connect(lambda _, label: labels.append(label))
    return labels
