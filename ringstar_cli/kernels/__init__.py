"""Compiled parts that the algorithms share, one idea per file."""
