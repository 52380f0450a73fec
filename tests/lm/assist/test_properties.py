"""What holds for any text at all."""

from hypothesis import given, settings
from hypothesis import strategies as st

PIECES = [
    *"the The a an i I your you're there their is are was have has list of names to too then than recieve teh".split(),
    *"London london However alot well known five year old self dont THIS LOUD TEXT it's James’s Dr. e.g. U.S.".split(),
    *". , ! ? ; : ( ) \" ' “ ” - -- ___ ** ` # 5 1990 $ % http://a.b/c 🎉 é e\u0301 \u00ad İ ß ǅ हिंदी । 中".split(" "),
    *("\n", "\n\n", "\t", "\u00a0", "\u2028", "```", "- "),
]
texts = st.lists(st.tuples(st.sampled_from(PIECES), st.sampled_from([" ", " ", " ", ""])), max_size=25).map(
    lambda pairs: "".join(map("".join, pairs))
) | st.text(max_size=40)


@settings(max_examples=200)
@given(texts)
def test_findings_are_in_order_apart_and_change_something(assistant, text):
    end = 0
    for finding in assistant.check(text):
        assert end <= finding.start < finding.end <= len(text)
        assert finding.message and text[finding.start : finding.end] not in finding.suggestions
        end = finding.end


@settings(max_examples=100)
@given(texts)
def test_a_fix_is_never_undone_by_the_next_check(assistant, text):
    for finding in assistant.check(text):
        for fix in finding.suggestions[:1]:
            fixed = text[: finding.start] + fix + text[finding.end :]
            again = assistant.check(fixed)
            assert text not in [fixed[: f.start] + f.suggestions[0] + fixed[f.end :] for f in again if f.suggestions]


@settings(max_examples=50)
@given(st.lists(texts.map(lambda text: text.replace("\n", " ")), max_size=4))
def test_a_paragraph_is_checked_alike_alone_and_among_others(assistant, paragraphs):
    assert assistant.check_paragraphs(paragraphs) == [assistant.check_paragraphs([one])[0] for one in paragraphs]


@settings(max_examples=150)
@given(texts, texts)
def test_suggestions_are_distinct_whole_words(assistant, before, after):
    suggestions = assistant.suggest(before, after)
    assert len(set(suggestions.words)) == len(suggestions.words) <= 5 and suggestions.typed <= len(before)
    assert all(word and word.split() == [word] for word in suggestions.words)


@settings(max_examples=100)
@given(texts)
def test_restoring_case_changes_nothing_else(assistant, text):
    restored = assistant.restore_case(text)
    assert len(restored) == len(text) and restored.upper() == text.upper()


@settings(max_examples=100)
@given(texts)
def test_blanks_slice_back_and_their_probabilities_fall(assistant, text):
    for blank in assistant.fill(text):
        assert set(text[blank.start : blank.end]) == {"_"}
        assert list(blank.probabilities) == sorted(blank.probabilities, reverse=True)
        assert 0 < sum(blank.probabilities) <= 1.0001


@settings(max_examples=40)
@given(texts)
def test_explanations_and_completions_cope(assistant, text):
    assert all(report.log10 < 0 and text[report.start : report.end] for report in assistant.explain(text, len(text)))
    assert all(ending.strip() for ending in assistant.complete(text))
