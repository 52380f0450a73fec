"""The prose of documents that are not plain text, as paragraphs with blank lines between them."""
