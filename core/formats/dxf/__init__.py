"""DXF drawings in, cutting files out.

Reading runs: `tags` -> `document` -> `explode` -> `layers` -> `join` -> `assemble` -> `copies`.
"""
