"""Instances, fronts, and one reader per file format."""
