"""PILS for several vehicles: ruin and recreate under annealing. Start at `crew.py`."""
