"""Makes the manual's pictures from the samples.

xvfb-run -a -s "-screen 0 1366x768x24" python -m tests.benchmarks.screenshots
"""

import argparse
import time
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from tests.benchmarks.driving import private_window, wait_until


def save(widget, path):
    began = time.monotonic()
    wait_until(lambda: time.monotonic() - began > 1.5)  # the sheet is painted in slices
    widget.grab().save(str(path), quality=0)  # for a PNG, that means the smallest file


def nest(window, **settings):
    window.document.edit_settings(**settings)
    window.commands.start.trigger()
    wait_until(lambda: not window.runner.busy)


def save_export_dialog(window, path):
    def look():
        if (dialog := QApplication.activeModalWidget()) and hasattr(dialog, "folder"):
            dialog.folder.setText(r"C:\Jobs\Monday\cutting files")
            save(dialog, path)
            dialog.reject()
        else:
            QTimer.singleShot(100, look)

    QTimer.singleShot(100, look)
    window.commands.export.trigger()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("docs/images"))
    parser.add_argument("--seconds", type=float, default=20)
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    with private_window() as window:
        save(window, options.out / "welcome.png")
        window.centre.welcome.sample_buttons[0].click()
        nest(window, seconds=options.seconds)
        save(window, options.out / "window.png")
        save_export_dialog(window, options.out / "export.png")
        window.menus.choices["theme", "dark"].trigger()
        for search in "ts", "asa":
            nest(window, placement="bottom-left", search=search, seconds=options.seconds / 4)
        save(window, options.out / "tuning.png")


if __name__ == "__main__":
    main()
