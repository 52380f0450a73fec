"""An open document: its text, its file and the ways between the two."""
