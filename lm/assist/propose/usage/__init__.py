"""Rules over words, tags and phrases."""
