"""The page that the writer types on, and what is drawn over it."""
