"""Enter in lists and quotes. A bar marks the cursor."""

import pytest

from app.editor.markdown.lists import break_line


def entered(marked):
    head, tail = marked.split("|")
    line, origin = head.count("\n"), head.rfind("\n") + 1
    change = break_line((head + tail).split("\n"), line, len(head) - origin)
    if change is None:
        return None
    text = (head + tail)[origin:]
    for start, end, new in reversed(change.edits):
        text = text[:start] + new + text[end:]
    return f"{head[:origin]}{text[: change.start]}|{text[change.start :]}"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("- a|", "- a\n- |"),
        ("*   a|", "*   a\n*   |"),
        ("- a| b", "- a\n- |b"),
        ("- |a", "- \n- |a"),
        ("- [x] done|", "- [x] done\n- [ ] |"),
        ("- a\n\t+ b|", "- a\n\t+ b\n\t+ |"),
        ("9) a|", "9) a\n10) |"),
        ("1. a\n1. b|", "1. a\n1. b\n1. |"),
        ("1. a|\n   - x\n\n2. b\n3. c\n7. d", "1. a\n2. |\n   - x\n\n3. b\n4. c\n7. d"),
        ("1. a|\n\nText.\n\n2. b", "1. a\n2. |\n\nText.\n\n2. b"),
        ("1. wrapped\n   by hand|\n2. b", "1. wrapped\n   by hand\n2. |\n3. b"),
        ("> a|", "> a\n> |"),
        (">> a|", ">> a\n>> |"),
        ("> - a|", "> - a\n> - |"),
        ("> - a\n>   b|", "> - a\n>   b\n> - |"),
        ("- > a|", "- > a\n  > |"),
        ("- a\n  > b|", "- a\n  > b\n  > |"),
    ],
)
def test_enter_goes_on(before, after):
    assert entered(before) == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("- |", "|"),
        ("- a\n- |", "- a\n\n|"),
        ("- a\n\n- [ ] |", "- a\n\n|"),
        ("1. a\n   - b\n   - |", "1. a\n   - b\n2. |"),
        ("> a\n> |", "> a\n\n|"),
        ("> - a\n> - |", "> - a\n>\n> |"),
        ("> a\n>\n> |", "> a\n>\n|"),
    ],
)
def test_enter_on_an_empty_one_ends_it(before, after):
    assert entered(before) == after


@pytest.mark.parametrize(
    "text",
    ["Plain|", "|- a", "* * *|", "> ---|", "-5 degrees|", "**bold** a|", "3.14 is pi|", "- a\nlazy|", "  a|", "|"],
)
def test_elsewhere_enter_just_breaks_the_line(text):
    assert entered(text) is None
