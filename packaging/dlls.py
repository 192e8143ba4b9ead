"""What Windows binaries need, by their import tables."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

import pefile

# Every Windows 10 that Qt supports has these. Microsoft's C++ libraries are not among them.
_WINDOWS = """
    advapi32 authz bcrypt bcryptprimitives cabinet comdlg32 crypt32 d2d1 d3d11 d3d12 d3d9
    d3dcompiler_47 dwmapi dwrite dxgi gdi32 icuuc imm32 iphlpapi kernel32 mpr mscms msi
    netapi32 ntdll ole32 oleaut32 propsys rpcrt4 setupapi shell32 shlwapi uiautomationcore
    user32 userenv uxtheme version winmm ws2_32 wtsapi32
"""
# Numba tries this for parallel loops, which we have none of, and does without it.
_OPTIONAL = {"tbb12.dll"}
_TABLES = "IMPORT", "DELAY_IMPORT"


@cache
def imports(binary: Path) -> set[str]:
    with pefile.PE(binary, fast_load=True) as image:
        wanted = [pefile.DIRECTORY_ENTRY[f"IMAGE_DIRECTORY_ENTRY_{table}"] for table in _TABLES]
        image.parse_data_directories(wanted, import_dllnames_only=True)
        tables = [getattr(image, f"DIRECTORY_ENTRY_{table}", []) for table in _TABLES]
        return {entry.dll.decode().lower() for table in tables for entry in table}


def with_needs(binaries: Iterable[Path], folder: Path) -> set[Path]:
    """The binaries, and each DLL of the folder that they need, however indirectly."""
    offered = {path.name.lower(): path for path in folder.glob("*.dll")}
    found, waiting = set(), list(binaries)
    while waiting:
        if (binary := waiting.pop()) not in found:
            found.add(binary)
            waiting += [offered[name] for name in imports(binary) if name in offered]
    return found


def unresolved(program: Path) -> list[tuple[Path, str]]:
    """Each binary and DLL that it would not find on a PC with nothing but Windows."""
    binaries = [path for path in program.rglob("*") if path.suffix in (".dll", ".pyd", ".exe")]
    return [
        (binary.relative_to(program), name)
        for binary in sorted(binaries)
        for name in sorted(imports(binary) - _within_reach(binary, program) - _OPTIONAL)
        if not name.startswith("api-ms-win-") and name.removesuffix(".dll") not in _WINDOWS.split()
    ]


def _within_reach(binary: Path, program: Path) -> set[str]:
    """Beside it, beside python.exe, and in the folders that its package adds to the search."""
    python = program / "python"
    site = python / "Lib" / "site-packages"
    folders = [binary.parent, python]
    if binary.is_relative_to(site):
        package = binary.relative_to(site).parts[0]
        folders += [site / package, site / f"{package}.libs"]
        folders += [site / "shiboken6"] * (package == "PySide6")
    return {path.name.lower() for folder in folders for path in folder.glob("*.dll")}
