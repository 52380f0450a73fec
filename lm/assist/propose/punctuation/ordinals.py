"""An ordinal number with the wrong ending: "22th"."""

import re
from collections.abc import Iterator

import numpy as np

from lm.assist.english.lexicon import ORDINAL
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review

_ENDINGS = {1: "st", 2: "nd", 3: "rd"}
_PARTS = re.compile(r"(\d+)(\D+)")


def propose(review: Review) -> Iterator[Proposal]:
    for at in np.flatnonzero(review.batch.ids == review.lexicon.id(ORDINAL)).tolist():
        digits, ending = _PARTS.findall(review.batch.texts[at])[0]
        last_two = int(digits[-2:])
        right = "th" if 11 <= last_two <= 13 else _ENDINGS.get(last_two % 10, "th")
        # "12st 4lb" is a weight in stones.
        stones = ending == "st" and review.batch.key(at + 1).endswith(("lb", "lbs"))
        if ending != right and not stones:
            yield review.proposal(
                at, at + 1, "ordinal-ending", f"This number ends in “{right}”.", [digits + right], Priority.MECHANICS
            )
