from lm.text.extract import markdown

DOCUMENT = """---
title: hidden
---
# A heading
Some **bold** and _slanted_ words, a [link](https://example.org/a_(b)) and snake_case.![alt](x.png)

```python
hidden()
```
> - [x] Quoted &amp; done[^1]

| left | right |
|------|-------|
[target]: https://example.org
"""


def test_markup_code_and_front_matter_are_left_out():
    lines = [line.strip() for line in "".join(markdown.prose([DOCUMENT])).split("\n") if line.strip()]
    assert lines == [
        "A heading",
        "Some bold and slanted words, a link and snake_case.",
        "Quoted & done",
        "left",
        "right",
    ]


def test_a_code_block_may_span_pieces():
    assert "".join(markdown.prose(["before\n```\ncode\n", "more code\n```\nafter\n"])).split() == ["before", "after"]
