"""Filling blanks with articles and prepositions."""
