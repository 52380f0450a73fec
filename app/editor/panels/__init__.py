"""The bars, panels and dialogs round the page."""
