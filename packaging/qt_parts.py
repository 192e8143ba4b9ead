"""The parts of Qt that are shipped."""

from pathlib import Path

# The last two are for pyqtgraph and QtPy, which import them though nothing is drawn with OpenGL.
MODULES = "QtCore", "QtGui", "QtWidgets", "QtSvg", "QtOpenGL", "QtOpenGLWidgets"
# Qt loads these by name, so no import table shows them. PNG and PDF are built into QtGui.
_PLUGINS = "platforms/qwindows", "platforms/qoffscreen", "styles/qmodernwindowsstyle"
_OTHERS = "*.py", "support/*.py", "translations/qtbase_en.qm", "translations/qtbase_ja.qm"


def trim(pyside: Path) -> None:
    from dlls import with_needs

    binaries = [pyside / f"{module}.pyd" for module in MODULES]
    binaries += [pyside / "plugins" / f"{plugin}.dll" for plugin in _PLUGINS]
    kept = with_needs(binaries, pyside) | {path for name in _OTHERS for path in pyside.glob(name)}
    for path in sorted(pyside.rglob("*"), reverse=True):  # a folder's contents before itself
        if path.is_file() and path not in kept:
            path.unlink()
        elif path.is_dir() and not any(path.iterdir()):
            path.rmdir()
