"""Budgets, parameters and grids, from the paper and from the user."""
