"""Each kind of error, by a sentence and its fix. The sentences are model-written."""

import re

import pytest

# In a sentence, [wrong|right] marks the error.
ERRORS = {
    "confusion": [
        "[Your|You're] welcome.",
        "I think [your|you're] right about that.",
        "It was much [to|too] late to call her.",
        "They sold [there|their] house last spring.",
        "[Their|There] is no reason to worry.",
        "The film was much longer [that|than] the book.",
        "My brother is taller [then|than] me.",
        "You could [of|have] told me sooner.",
        "I think [its|it's] going to rain.",
        "I know [its|it's] illegal to park here.",
        "The dog wagged [it's|its] tail.",
        "I don't want to [loose|lose] my job.",
        "She asked [weather|whether] we were ready.",
        "Would you like a [peace|piece] of cake?",
        "Everyone came [accept|except] for my sister.",
        "The new law will not [effect|affect] your pension.",
        "He [wont|won't] tell me the answer.",
        "We had to [weight|wait] for the next train.",
        "The ship began to [sync|sink] into the sea.",
        "She bought a new [pare|pair] of shoes.",
        "It does not make any [since|sense] to me.",
        "We need to [fund|find] out what happened.",
        "I got a letter [form|from] the bank today.",
    ],
    "spelling": [
        "It is not [neccessary|necessary] to book a table.",
        "[Teh|The] train was late again.",
        "That is [definately|definitely] a problem for us.",
        "The [goverment|government] raised taxes.",
        "She [teached|taught] me how to swim.",
        "The [childs|children] are playing outside.",
        "[Dont|Don't] forget your keys.",
        "I [didnt|didn't] see the sign.",
        "[Im|I'm] not sure about that.",
        "We [don t|don't] have any bread.",
        "That house is [their's|theirs].",
        "We ate [alot|a lot] of bread.",
        "He lives [inthe|in the] north of the country.",
        "We have always worked [to gether|together] on it.",
        "She did it all by [her self|herself].",
        "THIS IS A [SERIUOS|SERIOUS] PROBLEM FOR US.",
    ],
    "article": [
        "It took [a|an] hour to get there.",
        "He is [an|a] university student.",
        "She met [a|an] FBI agent.",
        "It was [a|an] 18-hour flight.",
        "That is [an|a] one-way street.",
        "[A|An] apple fell from the tree.",
        "It is one of [|the ]most important questions of our time.",
        "I have [|a ]lot of work to do.",
    ],
    "preposition": [
        "The result depends [of|on] many things.",
        "He is interested [on|in] history.",
        "She is responsible [of|for] the whole project.",
        "She likes to listen [|to ]music.",
        "We went out despite [of the|the] rain.",
        "I am afraid [from|of] dogs.",
    ],
    "grammar": [
        "She [have|has] three children.",
        "She also [need|needs] a car.",
        "There are many [way|ways] to solve it.",
        "They [was|were] late for the meeting.",
        "He [don't|doesn't] like coffee.",
        "The box of old letters [are|is] in the attic.",
        "The results of the second experiment [is|are] surprising.",
        "One of the students [are|is] missing.",
        "She did not [went|go] to school.",
        "He can [speaks|speak] four languages.",
        "We have [went|gone] too far.",
        "I have never [saw|seen] such a thing.",
        "This way is [more easier|easier] for us.",
        "We must [to leave|leave] now.",
        "It rained, and the list of names [are|is] long.",
        "I know that the price of houses [are|is] high.",
        "I have two [cat|cats] at home.",
        "There [is|are] many reasons for this.",
        "Many [student|students] in my class walk to school.",
    ],
    "repetition": [
        "She opened [the the|the] door.",
        "[It it|It] was cold outside.",
        "We went [to to to|to] the shop.",
        "Prices will also [will grow|grow].",
    ],
    "capitals": [
        "Then [i|I] went home.",
        "She lives in [paris|Paris] now.",
        "We met on [monday|Monday] morning.",
        "He moved to [new york|New York] last year.",
        "It rained. [we|We] stayed at home.",
        "For example, [When|when] it rains we stay in.",
        "[THe|The] shop was closed.",
    ],
    "punctuation": [
        "That is a [managers|manager's] job.",
        "[However|However,] we decided to stay.",
        "[For example|For example,] cats sleep all day.",
        "I bought [bread ,|bread,] milk and eggs.",
        "I bought bread[,milk|, milk] and eggs.",
        "It was late[.We|. We] went home.",
        "We went home[..|.] It was late.",
        "She is a [well known|well-known] writer.",
        "They have a [five year old|five-year-old] daughter.",
        "It is a [state of the art|state-of-the-art] system.",
        "It is a [one way|one-way] street.",
        "He was [twenty five|twenty-five] at the time.",
    ],
}
MARKED = re.compile(r"\[(.*?)\|(.*?)\]")
CASES = [
    (kind, MARKED.sub(r"\1", sentence), MARKED.sub(r"\2", sentence))
    for kind, sentences in ERRORS.items()
    for sentence in sentences
]


@pytest.mark.parametrize(("kind", "wrong", "right"), CASES)
def test_one_error_gives_one_finding_whose_fix_is_then_left_alone(assistant, mended, kind, wrong, right):
    assert mended(wrong) == right
    assert [finding.kind for finding in assistant.check(wrong)] == [kind]
    assert assistant.check(right) == []


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("I’m glad your coming with us.", "I’m glad you’re coming with us."),
        ("“We dont know,” she said.", "“We don’t know,” she said."),
        ("It's odd that we dont know.", "It's odd that we don't know."),
        ("teh dog is in the garden.", "The dog is in the garden."),
        ("however we did not go.", "However, we did not go."),
        ("It was far better\nthen we had hoped.", "It was far better\nthan we had hoped."),
        ("This is **definately** the best one.", "This is **definitely** the best one."),
        ("🙂 I did not rec\u00adieve your cafe\u0301 menu.", "🙂 I did not receive your cafe\u0301 menu."),
    ],
)
def test_a_fix_suits_the_text_around_it(mended, wrong, right):
    assert mended(wrong) == right


def test_a_missing_article_comes_with_a_choice(assistant):
    (finding,) = assistant.check("It is one of most important questions of our time.")
    assert finding.suggestions[0] == "the most"


def test_a_message_names_the_subject(assistant):
    (finding,) = assistant.check("The box of old letters are in the attic.")
    assert "“box”" in finding.message


def test_no_fix_strands_a_word_before_a_comma(mended):
    text = "I was tired two, and the list of names are long. We recieve a apple evry day."
    assert "tired to," not in mended(text)
    assert mended("I would go but I do not want too.").endswith("want to.")
