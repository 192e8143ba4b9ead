"""One file with the licence of everything that is shipped and is not ours."""

import re
import sys
from collections.abc import Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

_KEPT_HERE = Path(__file__).with_name("licences")
_LICENCE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def write(target: Path, python: Path, site: Path, own_name: str) -> None:
    rule = "=" * 78
    sections = (
        f"{rule}\n{title}\n{rule}\n{text}\n" for title, text in _all(python, site, own_name)
    )
    target.write_text("\n".join(sections), encoding="utf-8-sig", newline="\r\n")


def _all(python: Path, site: Path, own_name: str) -> Iterator[tuple[str, str]]:
    yield "Third-party software in Nesting Workbench", _read(_KEPT_HERE / "overview.txt")
    yield "Python", _read(python / "LICENSE.txt")
    records = sorted(site.glob("*.dist-info"), key=lambda path: path.name.lower())
    launchers = distribution("distlib")
    for library in *map(Distribution.at, records), launchers:
        if library.name != own_name:
            yield f"{library.name} {library.version}", _licences_of(library)
    for path in sorted(_KEPT_HERE.glob("*-*.txt")):
        yield path.stem, _read(path)


def _licences_of(library: Distribution) -> str:
    files = [
        Path(str(file.locate()))
        for file in library.files or ()
        if file.parts[0].endswith(".dist-info") and _LICENCE.search("/".join(file.parts[1:]))
    ]
    # Qt's wheels hold only the commercial terms, which are not the ones that we use.
    if any("Qt-Commercial" in path.name for path in files):
        return "Used under the GNU Lesser General Public License, version 3: see LGPL-3.0 below."
    if not files:
        sys.exit(f"{library.name} brings no licence text.")
    return "\n\n".join(_read(path) for path in files if path.is_file())


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
