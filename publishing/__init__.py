"""`make publish`: from raw runs to the folder `results/`."""
