"""The optional neural model in the user's data folder: installing, finding, opening and removing it."""
