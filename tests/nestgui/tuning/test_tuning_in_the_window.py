from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

LEFT = Qt.MouseButton.LeftButton


def test_a_run_is_continued_with_another_search_whose_scores_show(busy_planner):
    planner, tabs = busy_planner, busy_planner.centre.tabs
    first = planner.nest(evaluations=60)
    planner.nest(evaluations=1)
    tabs.setCurrentWidget(tabs.runs)
    table = tabs.runs.table
    QTest.mouseClick(
        table.viewport(), LEFT, pos=table.visualRect(table.model().index(0, 1)).center()
    )
    assert (planner.layout is first, planner.document.settings.evaluations) == (True, 60)

    planner.choose(planner.window.method.search, "ats")
    QTest.mouseClick(tabs.runs.go_on, LEFT)
    planner.wait(lambda: len(planner.document.runs) == 3)
    run = planner.document.runs[2]
    assert table.topLevelItem(2).text(1) == "bottom-left + ats"
    assert run.curve[0].best <= 1 - first.density + 1e-9
    assert run.layout.density >= first.density

    tabs.setCurrentWidget(tabs.memory)
    assert tabs.memory.table.model().columnCount() == 3
    QTest.mouseClick(tabs.memory.keep, LEFT)
    assert planner.document.settings.scores
