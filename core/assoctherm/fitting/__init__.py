"""Fitting, comparing and screening."""
