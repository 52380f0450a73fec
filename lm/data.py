"""Where the built-in model and the other data files are."""

from pathlib import Path

#: It is found by its place beside this package. Importing it would find a user's own `resources.py` first.
FOLDER = Path(__file__).parents[1] / "resources"
