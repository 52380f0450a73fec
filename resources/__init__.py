"""The files that ship with the program: the built-in model, icons and credits."""

from pathlib import Path

FOLDER = Path(__file__).parent
