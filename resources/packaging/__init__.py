"""Builds the installers, and checks that the project installs wherever the docs say. It is not in the wheel."""
