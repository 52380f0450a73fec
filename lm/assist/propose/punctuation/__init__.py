"""Punctuation, hyphens, apostrophes and capitals."""
