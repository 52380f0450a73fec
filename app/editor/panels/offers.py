"""What the editor offers just once, in the bar of notices, where it never stops the writing."""

from functools import partial

from PySide6.QtCore import QTimer

from app.editor.panels.notices import Answer, Notices
from app.editor.profile import Profile

LEARNER, NEURAL = "learner", "neural"
#: In milliseconds. Noting an offer waits for the disk, so it keeps clear of the window's opening.
_NOTED_AFTER = 1000


def make_offers(profile: Profile, notices: Notices) -> None:
    """Make those that have not been made. Each waits behind the one before, and behind any other notice."""

    def note(name: str) -> None:
        if name not in profile.preferences.offered:
            profile.prefer(offered=(*profile.preferences.offered, name))

    def offer(name: str, message: str, *answers: Answer) -> None:
        notices.queue(message, answers, lambda: QTimer.singleShot(_NOTED_AFTER, profile, partial(note, name)))

    if LEARNER not in profile.preferences.offered and not profile.preferences.learner:
        offer(
            LEARNER,
            "If English is not your first language, Trigrammar can look harder for slips of grammar. "
            "You can change this later in Preferences.",
            ("English Is &Not My First Language", partial(profile.prefer, learner=True)),
            ("N&o, Thanks", lambda: None),
        )
    if NEURAL not in profile.preferences.offered:
        from app.neural import store
        from app.neural.release import GAIN, RELEASE, megabytes

        if not store.status().installed:
            offer(
                NEURAL,
                f"An optional neural model gives a second opinion. {GAIN} Writing > Neural Model has it at any time.",
                (f"&Download ({megabytes(RELEASE.size)})", profile.neural.install),
                ("N&o, Thanks", lambda: None),
            )
