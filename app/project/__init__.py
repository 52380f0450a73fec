"""A project: a folder of documents with its own settings and words, and how its documents are found."""
