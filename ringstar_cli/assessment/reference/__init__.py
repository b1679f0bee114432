"""Fronts that runs are measured against. No solver may import this."""
