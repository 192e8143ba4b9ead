"""Builds the Windows installer and the portable zip. See docs/windows.md."""

import argparse
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

import dlls
import notices
import qt_parts
import runtime

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent
NAME = "NestingWorkbench"


def main() -> None:
    options = _parser().parse_args()
    for tool in "makensis", *runtime.EMULATOR:
        if not shutil.which(tool):
            sys.exit(f"The build needs `{tool}`, which is not on the PATH.")
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    stem = f"{NAME}-{project['version']}"
    with tempfile.TemporaryDirectory() as scratch:
        program = Path(scratch, NAME)
        _assemble(program, project, options)
        out = options.out.resolve()
        out.mkdir(parents=True, exist_ok=True)
        print("Packing", flush=True)
        _write_zip(program, out / f"{stem}-portable.zip", options.fast)
        _write_installer(program, out / f"{stem}-setup.exe", project["version"], options.fast)
    print(f"Built {stem}-setup.exe and {stem}-portable.zip in {out}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", type=Path, help="CPython's embeddable package, 64-bit (a zip)")
    parser.add_argument("--sha256", required=True, help="its hash, as its publisher gives it")
    parser.add_argument("--constraint", type=Path, help="a pip constraints file, to pin libraries")
    parser.add_argument("--out", type=Path, default=PROJECT / "dist", help="default: dist/")
    parser.add_argument("--fast", action="store_true", help="compress less, for trials")
    return parser


def _assemble(program: Path, project: dict, options: argparse.Namespace) -> None:
    python = program / "python"
    print("Fetching the libraries", flush=True)
    site = runtime.unpack(options.python, options.sha256, python)
    runtime.install(PROJECT, python, options.constraint)
    qt_parts.trim(site / "PySide6")
    runtime.share_cpp_library(python)
    for kind in "scripts", "gui-scripts":
        for name, entry in project[kind].items():
            runtime.write_launcher(program / f"{name}.exe", entry, console=kind == "scripts")
    if missing := dlls.unresolved(program):
        sys.exit("\n".join(f"{binary} needs {name}, which is missing." for binary, name in missing))
    shutil.copy(PROJECT / "resources" / "icons" / "workbench.ico", program)
    notices.write(program / "THIRD-PARTY-LICENCES.txt", python, site, project["name"])
    print("Compiling the modules", flush=True)
    runtime.compile_modules(python)


def _write_zip(program: Path, target: Path, fast: bool) -> None:
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1 if fast else 9) as out:
        for path in sorted(program.rglob("*")):
            out.write(path, path.relative_to(program.parent))


def _write_installer(program: Path, target: Path, version: str, fast: bool) -> None:
    removals = program.with_name("removals.nsh")
    removals.write_text(removal_script(program), encoding="utf-8-sig")
    size = sum(path.stat().st_size for path in program.rglob("*") if path.is_file())
    values = {
        "PROGRAM": program,
        "REMOVALS": removals,
        "TARGET": target,
        "VERSION": version,
        "KILOBYTES": size // 1024,
        "COMPRESSOR": "zlib" if fast else "lzma",
    }
    defines = [f"-D{name}={value}" for name, value in values.items()]
    script = HERE / "installer.nsi"
    subprocess.run(["makensis", "-V2", "-INPUTCHARSET", "UTF8", *defines, script], check=True)


def removal_script(program: Path) -> str:
    """Names each file, and removes only empty folders, so that the planner's own files stay."""
    lines = []
    for path in sorted(program.rglob("*"), reverse=True):  # a folder's contents before itself
        name = "\\".join(path.relative_to(program).parts).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


if __name__ == "__main__":
    main()
