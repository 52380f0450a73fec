"""Restoring letter case."""
