"""Parts lists: CSV, tab-separated text, XLSX and pasted rows."""
