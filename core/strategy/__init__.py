"""How a run spends its budget: stock, order search, patterns, squeeze and fillers."""
