"""Joins the neural model to one window, once that window has its first underlines."""

from functools import partial

from PySide6.QtWidgets import QStatusBar, QWidget

from app.editor.assist.checker import Checker
from app.editor.neural.progress import NeuralStatus
from app.editor.neural.second_pass import SecondPass
from app.editor.neural.service import NeuralChannel
from app.editor.profile import Profile
from app.editor.view.page import Page


def attach(profile: Profile, channel: NeuralChannel, page: Page, checker: Checker, bar: QStatusBar) -> None:
    second_pass = SecondPass(page, checker, channel)
    profile.neural.renewed.connect(second_pass.restart)
    status = NeuralStatus(profile.neural, second_pass, bar)
    status.button.clicked.connect(partial(manage, profile, bar.window()))
    bar.insertPermanentWidget(0, status)
    profile.neural.start()
    if channel.ready:
        second_pass.restart()


def manage(profile: Profile, parent: QWidget) -> None:
    from app.editor.neural.dialog import NeuralDialog

    NeuralDialog(profile, parent).open()
