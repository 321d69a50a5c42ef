"""Measured data: reading, checking and the bundled examples."""
