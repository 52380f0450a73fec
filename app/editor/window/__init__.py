"""A window on one document: its parts, its menus and its dealings with the file."""
