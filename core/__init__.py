"""The nesting engine and its file formats. No Qt; `docs/library.md` lists what is public."""
