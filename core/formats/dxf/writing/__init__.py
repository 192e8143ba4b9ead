"""Cutting files: a layout as DXF, in cutting order."""
