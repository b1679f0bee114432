"""Indicators, significance and attainment: arrays and frames in, frames out."""
