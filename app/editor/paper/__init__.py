"""A document on paper: set in pages for a PDF or a printer."""
