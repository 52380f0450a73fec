"""The user's files: where they are, and how they are written so that nothing is lost."""
