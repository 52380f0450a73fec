"""Joins the neural model to one window, once that window has its first underlines."""

from functools import partial

from PySide6.QtWidgets import QStatusBar, QWidget

from app.editor.assist.checker import Checker
from app.editor.neural.progress import NeuralStatus
from app.editor.profile import Profile
from app.editor.view.page import Page
from app.session.neural import NeuralChannel


def attach(profile: Profile, channel: NeuralChannel, page: Page, checker: Checker, bar: QStatusBar) -> None:
    status = NeuralStatus(profile.neural, checker.document.neural_pass, bar)
    status.button.clicked.connect(partial(manage, profile, bar.window()))
    bar.insertPermanentWidget(0, status)
    profile.neural.start()


def manage(profile: Profile, parent: QWidget) -> None:
    from app.editor.neural.dialog import NeuralDialog

    NeuralDialog(profile, parent).open()
