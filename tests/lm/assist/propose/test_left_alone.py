"""Text that is right, and that a checker is tempted by. The sentences are model-written."""

import pytest

RIGHT = [
    "Thank you for your warm welcome.",
    "They left their bags over there, and they're coming back for them.",
    "What it is is a question of money.",
    "What it is really is a tax.",
    "It is hard to open a shop in a market like Boston.",
    "Only one car dealer met the Apollo 11 crew.",
    "Tom, Mary, and the owner of the shops are here.",
    "The food that we ate, and the taste of the wine were good.",
    "We ask that the owner of the dogs have a permit.",
    "It is the place I was going to, and he knew it.",
    "He said that that was the end of it.",
    "She had had no time to think.",
    "A number of students have complained.",
    "The number of students is rising.",
    "The team of engineers are working on it.",
    "If the price of houses were lower, we would buy one.",
    "We ask that she have a seat.",
    "Does the owner of these cars have a permit?",
    "Tom and Mary are here, and so am I.",
    "We did all that we could to help, and we need more older workers.",
    "Ten years is a long time.",
    "However hard we tried, it would not move.",
    "It is an honour to meet a European at a NATO summit.",
    "Choose option A or option B, and multiply a and b.",
    "It was a historic day, or an historic one if you prefer.",
    "The colour of the centre is grey, and the color of the center is gray.",
    "We drank tea from fine china.",
    "She works in south London as a chief executive.",
    "Ngozi Okonjo-Iweala met Wojciech Szczesny in Ouagadougou.",
    "The XQZ protocol runs on iOS and on PostgreSQL.",
    "The café served crème brûlée, and the cafe next door did not.",
    "Mix 250 ml of water with 3.5 g of salt at 37 °C.",
    "Prof. Smith arrived at 9 a.m. and left at approx. 5 p.m. the same day.",
    "See https://exmaple.org/teh-page, or write to teh.persn@exmaple.org.",
    "Edit ~/confg/setings.toml or C:\\Usres\\me\\fiel.txt and ask @someuzer about #hashtg.",
    "Call `recieve(teh, dat)` and read [the guide](docs/gide-to-teh-thing).",
    "---\ntitel: teh front mater\n---\n\nThe text starts here.",
    "~~~\nteh teh codez\n~~~",
    "# shopping\n\n- apples and pears\n- some bread\n\n1. call the bank\n2. book a table",
    "This sentence is wrapped by hand at a margin of some\nsixty characters, and it goes on here in lower case.",
    "I have been waiting ___ the bus since noon.",
    "Gestern sind wir mit dem Zug nach Hause gefahren.",
    "यह वाक्य हिंदी में लिखा गया है।",
    "That was a fucking awful idea, and he knew it was bullshit.",
    "",
]


@pytest.mark.parametrize("text", RIGHT)
def test_nothing_is_underlined(assistant, text):
    assert assistant.check(text) == []
