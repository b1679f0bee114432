"""One file per algorithm, and what runs them under a budget."""
