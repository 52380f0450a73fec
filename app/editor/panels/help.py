"""Help > Keys and Help > About."""

from importlib.metadata import version

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QFormLayout, QTextBrowser, QVBoxLayout, QWidget

from app.editor.panels.dialog import Dialog
from app.editor.view.keys import CHOOSING
from app.editor.view.parts import named, plain_label
from resources import FOLDER

_KEYS = {
    "Tab": "Take the first suggestion",
    f"{CHOOSING}+1": "Take that suggestion, up to the fifth",
    "Ctrl+Space": "Move into the suggestions, then use the arrows and Enter",
    "Shift+Del": "In the suggestions, never suggest that one again",
    "Ctrl+Shift+Space": "Complete the sentence",
    "Esc": "Close the pop-up, or a bar",
    "F8": "Go to the next underline",
    "Shift+F8": "Go to the previous underline",
    "Ctrl+.": "Show the fixes for the underline at the cursor",
    "Shift+F7": "Show the meaning and synonyms of the word at the cursor",
    "Ctrl+Shift+B": "Fill every blank (___)",
    "F9": "Show or hide the findings",
    "Shift+F9": "Show why: how likely each word of the sentence is",
    "Ctrl+Shift+C": "Show or hide the summary",
    "Ctrl+Shift+O": "Show or hide the outline of headings",
    "Ctrl+B": "Markdown: bold",
    "Ctrl+I": "Markdown: italics",
    "Ctrl+K": "Markdown: a link",
    "Ctrl+Shift+E": "Word: Track Changes on or off",
    "Ctrl+]": "Word: go to the next tracked change",
    "Ctrl+[": "Word: go to the previous tracked change",
    "F4": "Word: go to the next comment, or with Shift the previous",
    "F6": "Move between the text, the bars and the side panel",
}


def show_keys(parent: QWidget) -> None:
    form = QFormLayout(horizontalSpacing=24, verticalSpacing=8)
    for keys, action in _KEYS.items():
        name = plain_label(QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText))
        name.setStyleSheet("font-weight: 600")
        form.addRow(name, plain_label(action))
    dialog = Dialog("Keys", parent)
    dialog.fill(form)
    dialog.show()


def show_about(parent: QWidget) -> None:
    text = named(QTextBrowser(openLinks=False), "About Trigrammar")
    about = (
        "A writing assistant built on n-gram language models. It works offline: your text never leaves this computer."
    )
    credits = (FOLDER / "CREDITS.md").read_text(encoding="utf-8")
    text.setMarkdown(f"# Trigrammar {version('trigrammar')}\n\n{about}\n\n#{credits}")
    layout = QVBoxLayout()
    layout.addWidget(text)
    dialog = Dialog("About Trigrammar", parent)
    dialog.fill(layout)
    dialog.resize(660, 500)
    dialog.show()
