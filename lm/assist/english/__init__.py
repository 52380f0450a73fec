"""What is known of English words: the lexicon, parts of speech and typography."""
