"""Conformance checks for models."""
