"""The meanings and synonyms of a word in its sentence, from WordNet."""
