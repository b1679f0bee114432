"""PILS for several vehicles: ruin and recreate under annealing. Start at `strategy.py`."""
