"""Small changes to rightly spelt words, weighed by the rankers."""
