"""Bytes to text, and text to paragraphs, sentences and tokens with offsets."""
