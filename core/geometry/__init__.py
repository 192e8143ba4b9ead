"""True curves as polygons, collision outlines, and the layout validator."""
