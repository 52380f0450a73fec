"""Helpers for the text that the window shows."""


def counted(number: int, noun: str) -> str:
    """As in "1 word" and "1,200 words"."""
    plural = f"{noun}es" if noun.endswith(("ch", "x")) else f"{noun}s"
    return f"{number:,} {noun if number == 1 else plural}"


def menu_text(text: str) -> str:
    """The writer's own text, for a menu or button, where an ampersand would stand for a shortcut."""
    return text.replace("&", "&&")
