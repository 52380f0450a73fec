"""A window on one document: its parts, its menus and the handling of its file."""
