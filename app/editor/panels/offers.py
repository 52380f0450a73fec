"""The first start's offers, made in the bar of notices, where they never stop the writing."""

from collections.abc import Callable
from functools import partial

from app.editor.panels.notices import Answer, Notices
from app.editor.profile import Profile

LEARNER, NEURAL = "learner", "neural"


def make_offers(profile: Profile, notices: Notices) -> None:
    """Make the offers that have not been answered. Each waits behind the one before, and behind any other notice."""

    def answer(name: str, command: Callable[[], object]) -> None:
        profile.prefer(offered=(*profile.preferences.offered, name))
        command()

    def offer(name: str, message: str, *answers: Answer) -> None:
        notices.queue(message, [(label, partial(answer, name, command)) for label, command in answers])

    if LEARNER not in profile.preferences.offered and not profile.preferences.learner:
        offer(
            LEARNER,
            "If English is not your first language, Trigrammar can look harder for grammar mistakes. "
            "You can change this later in Preferences.",
            ("English Is &Not My First Language", partial(profile.prefer, learner=True)),
            ("N&o, Thanks", lambda: None),
        )
    if NEURAL not in profile.preferences.offered:
        from app.neural import store
        from app.neural.release import GAIN, RELEASE, megabytes

        if not store.status().installed and not store.unavailable():
            offer(
                NEURAL,
                f"An optional neural model gives a second opinion. {GAIN} Writing > Neural Model has it at any time.",
                (f"&Download ({megabytes(RELEASE.size)})", profile.neural.install),
                ("N&o, Thanks", lambda: None),
            )
