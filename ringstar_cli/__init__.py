"""Solvers and an experiment runner for the bi-objective Ring Star Problem."""
