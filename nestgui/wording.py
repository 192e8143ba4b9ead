"""Words that the window and the reports share. No Qt here."""

from pathlib import PureWindowsPath

from core.model import Notice


def with_file(notice: Notice) -> str:
    """The message, led by its file's name unless it names the file already."""
    name = PureWindowsPath(notice.file).name  # which takes either kind of slash
    return notice.message if name in notice.message else f"{name}: {notice.message}"
