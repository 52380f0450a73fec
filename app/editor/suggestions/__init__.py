"""The pop-up's words: asking for them, having them ready ahead of the key, and blocking them."""
