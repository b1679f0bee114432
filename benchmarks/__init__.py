"""Measurements of speed, memory and quality. Run each on an otherwise idle machine."""
