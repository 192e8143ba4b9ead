"""What every method shares during a run: its declaration, its problem and its budget."""
