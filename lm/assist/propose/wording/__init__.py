"""Small changes to rightly spelt words, scored by the rankers."""
