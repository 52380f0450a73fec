"""Bold, italics and links. Braces mark the selection, and a bar the cursor."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.editor.markdown.inline import BOLD, ITALIC, emphasise, link


def done(command, marked, argument):
    marked = marked.replace("|", "{}")
    text = marked.replace("{", "").replace("}", "")
    edits, start, end = command(text, marked.index("{"), marked.index("}") - 1, argument)
    for first, last, new in reversed(edits):
        text = text[:first] + new + text[last:]
    return f"{text[:start]}{{{text[start:end]}}}{text[end:]}".replace("{}", "|")


@pytest.mark.parametrize(
    ("mark", "off", "on"),
    [
        (BOLD, "a {big dog} ran", "a **{big dog}** ran"),
        (BOLD, "a do|n't b", "a **do|n't** b"),
        (BOLD, "a word|.", "a **word**|."),
        (BOLD, "a |", "a **|**"),
        (BOLD, "*{a}*", "***{a}***"),
        (ITALIC, "**{a}**", "***{a}***"),
        (ITALIC, "a |", "a *|*"),
        (ITALIC, "a **|**", "a ***|***"),
        (ITALIC, "2 * {x} * snake_case_name", "2 * *{x}* * snake_case_name"),
        (BOLD, "- {a\n- b}", "- **{a**\n- **b}**"),
    ],
)
def test_the_same_key_puts_a_mark_on_and_takes_it_off(mark, off, on):
    assert done(emphasise, off, mark) == on
    assert done(emphasise, on, mark) == off


@pytest.mark.parametrize(
    ("mark", "before", "after"),
    [
        (BOLD, "a{ dog }b", "a **{dog}** b"),
        (BOLD, "{## Title\n\n> Said}", "## **{Title**\n\n> **Said}**"),
        (BOLD, "{**a b**}", "{a b}"),
        (BOLD, "__a| b__", "a| b"),
        (ITALIC, "_{a}_", "{a}"),
        (BOLD, "{a **b** c}", "**{a b c}**"),
        (BOLD, "**typed|**", "**typed**|"),
        (BOLD, "**taken |**", "**taken** |"),
        (ITALIC, "**a *b|* c**", "**a *b*| c**"),
        (ITALIC, "`*` a| `*`", "`*` *a*| `*`"),
        (BOLD, "a{ }b", "a{ }b"),
    ],
)
def test_marks_go_where_markdown_reads_them(mark, before, after):
    assert done(emphasise, before, mark) == after


@pytest.mark.parametrize(
    ("before", "clipboard", "after"),
    [
        ("see {this page} now", "some words", "see [this page](|) now"),
        ("see th|is", "https://a.org/b\n", "see [this]({https://a.org/b})"),
        ("see https://a.or|g/b", "", "see [|](https://a.org/b)"),
        ("see |", "", "see [|]()"),
        ("[th|is](a_(b))", "", "[this]({a_(b)})"),
    ],
)
def test_a_link_leaves_the_cursor_at_what_it_lacks(before, clipboard, after):
    assert done(link, before, clipboard) == after


@given(st.text("ab *_`\n-", max_size=14), st.data(), st.sampled_from([BOLD, ITALIC]))
def test_edits_are_in_order_and_change_nothing_but_marks(text, data, mark):
    start = data.draw(st.integers(0, len(text)))
    edits, first, last = emphasise(text, start, data.draw(st.integers(start, len(text))), mark)
    places = [place for edit in edits for place in edit[:2]]
    assert places == sorted(places)
    changed = text
    for begin, end, new in reversed(edits):
        changed = changed[:begin] + new + changed[end:]
    marks = str.maketrans("", "", "*_")
    assert changed.translate(marks) == text.translate(marks) and 0 <= first <= last <= len(changed)
