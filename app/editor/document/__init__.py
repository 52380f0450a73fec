"""An open document: its text, its file, and the conversions between them."""
