"""Configs, plans of runs, workers and the run store."""
