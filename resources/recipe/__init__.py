"""Rebuilds the built-in model from pinned packages."""
