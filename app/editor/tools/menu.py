"""The entries of Tools > Language Models."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from app.corpora.library import CorpusLibrary
from app.editor.tools.compare import CompareWindow
from app.editor.tools.evaluate import EvaluateWindow
from app.editor.tools.export import ExportWindow
from app.editor.tools.generate import GenerateWindow
from app.editor.tools.score import ScoreWindow
from app.editor.tools.train import TrainWindow
from app.editor.tools.window import ToolContext, ToolWindow

_ENTRIES: dict[str, Callable[[ToolContext, QWidget], ToolWindow]] = {
    "&Score Sentences…": ScoreWindow,
    "&Evaluate a Model…": EvaluateWindow,
    "&Generate Sentences…": GenerateWindow,
    "Compare &Models…": CompareWindow,
    "&Train a Model…": TrainWindow,
    "E&xport a Model as ARPA…": ExportWindow,
}


def add_model_tools(
    menu: QMenu,
    parent: QWidget,
    get_text: Callable[[], str],
    insert_text: Callable[[str], object],
    library: CorpusLibrary,
) -> None:
    """Each entry opens one window beside `parent`, which keeps its choices until `parent` closes."""
    context, windows = ToolContext(get_text, insert_text, library), dict[str, ToolWindow]()

    def present(entry: str) -> None:
        if entry not in windows:
            windows[entry] = _ENTRIES[entry](context, parent)
        windows[entry].present()

    for entry in _ENTRIES:
        menu.addAction(entry, partial(present, entry))
