"""Files in and out. Formats are converted here, at the edge; the rest sees only the model."""
