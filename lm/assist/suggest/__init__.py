"""Next words, completions and generated text."""
