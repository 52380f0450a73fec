"""Scores the command line on text that people wrote and corrected. docs/developers/accuracy.md gives the method."""
