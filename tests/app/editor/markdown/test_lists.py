"""Enter in lists and quotes. A bar marks the cursor."""

import pytest

from app.editor.markdown.lists import break_line, nested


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


@pytest.mark.parametrize(
    ("flat", "deep"),
    [
        ("- a\n- |b\n- c", "- a\n  - b\n- c"),
        ("- a\n- |b\n  more\n\n  - c\n\nEnd", "- a\n  - b\n    more\n\n    - c\n\nEnd"),
        ("- a\n- b\n  |more", "- a\n  - b\n    more"),
        ("- a\n    - b\n- |c", "- a\n    - b\n    - c"),
        ("1. a\n2. |b\n3. c", "1. a\n   1. b\n2. c"),
        ("1. a\n   1. b\n2. |c\n3. d", "1. a\n   1. b\n   2. c\n2. d"),
        ("> - a\n> - |b\n\nEnd", "> - a\n>   - b\n\nEnd"),
    ],
)
def test_an_item_is_nested_with_all_that_belongs_to_it_and_unnested_again(flat, deep):
    line, flat = flat[: flat.index("|")].count("\n"), flat.replace("|", "")
    for before, after, outward in ((flat, deep, False), (deep, flat, True)):
        texts = before.split("\n")
        changed = nested(texts, line, line, outward)
        assert "\n".join(changed.get(at, text) for at, text in enumerate(texts)) == after


def test_what_cannot_be_nested():
    assert nested(["- a"], 0, 0, outward=False) == nested(["- a", "- b"], 1, 1, outward=True) == {}
    assert nested(["- a", "", "Text"], 2, 2, outward=False) is None
