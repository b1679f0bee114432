"""Making stored or published runs again. Start at `run.py`."""
