"""Processes and clusters that make runs."""
