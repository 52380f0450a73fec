"""What reviewers have left in a document: comments with their replies, and pending tracked changes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from lm.text.formats.word.model import Kind, Line, TrackedChange
from lm.text.formats.word.reading import DELETIONS, text_of_element
from lm.text.formats.word.tree import Node, is_on

#: The index of a line, and a column in it.
Position = tuple[int, int]


@dataclass(eq=False)
class Comment:
    author: str
    date: str
    text: str
    resolved: bool = False
    replies: list["Comment"] = field(default_factory=list)


class PlacedComment(NamedTuple):
    """A comment, and the range of text that it is on."""

    start: Position
    end: Position
    comment: Comment


class PendingChange(NamedTuple):
    """A tracked change within one line. A deletion is empty there, and has the text that it `deleted`."""

    start: int
    end: int
    change: TrackedChange
    deleted: str = ""


def read_comments(comments: Node | None, extended: Node | None) -> dict[str, Comment]:
    """The comments that are no replies, by id. `extended` is commentsExtended.xml, which links replies to them."""
    details = {node.get("paraId"): node for node in extended.children} if extended else {}
    by_paragraph: dict[str, Comment] = {}
    threads: dict[str, Comment] = {}
    parents: dict[str, str] = {}
    for node in comments.children if comments else ():
        paragraphs = [each for each in node.descendants() if each.name == "p"]
        texts = ("".join(map(text_of_element, each.descendants(DELETIONS | {"pPr"}))) for each in paragraphs)
        comment = threads[node.get("id")] = Comment(node.get("author"), node.get("date"), "\n".join(texts).strip())
        for paragraph in paragraphs:
            if detail := details.get(paragraph.get("paraId")):
                by_paragraph[paragraph.get("paraId")] = comment
                comment.resolved = is_on(detail.get("done", "0"))
                parents[node.get("id")] = detail.get("paraIdParent")
    first_in_thread: dict[Comment, Comment] = {}
    for identity, paragraph_id in parents.items():
        if parent := by_paragraph.get(paragraph_id):
            while parent in first_in_thread:
                parent = first_in_thread[parent]
            if parent is not threads[identity]:
                reply = threads.pop(identity)
                first_in_thread[reply] = parent
                parent.replies += reply, *reply.replies
    return threads


def has_anchor(line: Line) -> bool:
    """Whether the range of a comment starts or ends in this line."""
    return any(piece.comment for piece in line.pieces)


def placed_comments(comments: dict[str, Comment], lines: Iterable[tuple[int, Line]]) -> list[PlacedComment]:
    """The comments in the order of their text. `lines` has at least those with an anchor, each with its index."""
    starts: dict[str, Position] = {}
    ends: dict[str, Position] = {}
    for index, line in lines:
        for column, _, piece in line.placed(unseen=True):
            if piece.comment in comments:
                starts.setdefault(piece.comment, (index, column))
                if piece.kind is not Kind.OPENER:
                    ends.setdefault(piece.comment, (index, column))
    return [PlacedComment(start, ends.get(key, start), comments[key]) for key, start in starts.items()]


def pending_changes(line: Line) -> list[PendingChange]:
    """A line's tracked changes in order. Neighbours of one kind by one author count as one."""
    found: list[PendingChange] = []
    for each in _changes(line):
        last = found[-1] if found else None
        if last and last.end == each.start and last.change[:2] == each.change[:2]:
            found[-1] = last._replace(end=each.end, deleted=last.deleted + each.deleted)
        else:
            found.append(each)
    return found


def _changes(line: Line) -> Iterator[PendingChange]:
    for start, end, piece in line.placed(unseen=True):
        if piece.deletion and piece.deleted:
            yield PendingChange(start, end, piece.deletion, piece.deleted)
        elif piece.ends and piece.ends.end_change:
            yield PendingChange(start, end, piece.ends.end_change, "¶")
        elif piece.text and (changes := [wrapper.change for wrapper in piece.path if wrapper.change]):
            yield PendingChange(start, end, changes[0])
    for change in filter(None, (line.paragraph.end_change, line.paragraph.format_change)):
        yield PendingChange(len(line.text), len(line.text), change, "¶" * change.removes)
