"""Git's commit messages: plain text without the comments, the diff under the scissors line, and the trailers."""

import re
from collections.abc import Sequence

from lm.text import paragraphs
from lm.text.formats import plain
from lm.text.formats.format import BLANK, CODE, MARKUP, TEXT, Format, Passage, State
from lm.text.formats.prose import FRAGMENT, Piece, Prose

#: What is open: the subject is still to come, or the body is under way, or nothing more is part of the message.
_SUBJECT, _BODY, _CUT = "subject", "body", "cut"
_SCISSORS = re.compile(r"\S -{8,} >8 -{8,}|diff --git ")
_TRAILER = re.compile(
    r"(?i:[a-z]+(?:-[a-z]+)+|cc|fixes|closes|resolves|refs?|references|bug|issue|link|see):\s"
    r"|(?i:fixes|closes|resolves|refs?) \S*#\d+[.,\s#\d]*$|\(cherry picked from commit |This reverts commit "
)
#: A subject may begin with the part or the kind of the change, as in "net/http: " and "fix(parser)!: ".
_PREFIX = re.compile(r"(?:(?:fixup|squash|amend)! |\[[^\]]{1,40}\] ?|\S{1,60}: )*")
_BREAKING = re.compile(r"(?:BREAKING[ -]CHANGE: )?")


class Commit(Format):
    name = "commit"
    start = State(open=_SUBJECT)

    def scan(self, before: State, lines: Sequence[str], number: int) -> State:
        line, was = lines[number], before.open
        if was == _CUT or _SCISSORS.match(line):
            return State(CODE, open=_CUT)
        if was not in (_SUBJECT, _BODY):  # It is a fence.
            return State(CODE, open=paragraphs.fence_within(line, was)[0] or _BODY)
        if line.startswith("#") or not line.strip():
            return State(MARKUP if line.strip() else BLANK, open=was)
        if was == _SUBJECT:
            return State(TEXT, False, _margin(_PREFIX, line), _BODY)
        following = map(lines.__getitem__, range(number + 1, len(lines)))
        if fence := paragraphs.fence_opened("", line, following):
            return State(CODE, open=fence)
        if not (margin := _margin(_BREAKING, line)) and _TRAILER.match(line):
            return State(MARKUP, open=was)
        return State(TEXT, before.kind == TEXT and paragraphs.continues(lines[number - 1], line), margin, was)

    def read(self, passage: Passage) -> list[Prose]:
        source, first = "\n".join(passage.texts), passage.states[1]
        if first.kind != TEXT:
            return []
        found = list(plain.prose_of(source, paragraphs.short_spans(source, first.margin, len(source))))
        if passage.states[0].open != _SUBJECT and not first.margin:
            return found
        return [Prose(source, [Piece(" ", first.margin, first.margin), *prose.pieces], FRAGMENT) for prose in found]

    def unclosed(self, source: str) -> None:
        """A fence counts only if it is closed."""


def _margin(prefix: re.Pattern[str], line: str) -> int:
    match = prefix.match(line)
    return match.end() if match else 0


FORMAT = Commit()
