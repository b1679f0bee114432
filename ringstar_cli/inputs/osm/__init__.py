"""Stops, buildings and roads from an OpenStreetMap extract."""
