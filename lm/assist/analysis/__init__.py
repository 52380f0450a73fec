"""A batch of text, its tags, edits to it, and their rescoring."""
