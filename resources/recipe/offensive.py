"""Slurs and obscenities, which are accepted as spelt and never volunteered."""

import re
from collections import defaultdict
from collections.abc import Iterable

from resources.recipe import wordlists
from resources.recipe.sources import unpacked

#: WordNet's usage labels "ethnic slur" and "obscenity".
_LABELS = {"06718862", "07124340"}
_STEMS = re.compile(
    r".*(?:fuck|shit(?!ake)|bitch|whore|asshole|arsehole|cocksuck|dickhead|goddam|nigg(?:er|a|uh|az)s?$|blowjob).*"
    r"|(?:cunt|twat|slut|wank|piss|fagg|bollock|bastard|jackass|dumbass|douche|jizz|damn(?!ation)|dammit|porn(?!og)).*"
    r"|(?:ass|arse|cock|dick|prick|puss(?:y|ie)|tit|titt(?:y|ie)|boob|crap|crappy|fag|dyke|homo|trann(?:y|ie)|shemale"
    r"|retard|retarded|spastic|spaz|midget|negro|negress|mulatto|darkie|darky|coon|chink|gook|jap|kike|yid|spic|spick"
    r"|wop|dago|wog|paki|kraut|gringo|honky|redskin|squaw|injun|raghead|towelhead|wetback|coolie|kaffir|sambo|gyp|cum"
    r"|hooker|skank|tosser|bugger|turd|poof|poofter|lesbo|mongoloid|half-?breed|horny|dildo|boner)(?:e?s)?"
)


def offensive(words: Iterable[str]) -> set[str]:
    """The offensive ones among folded words. A word whose everyday sense is harmless ("screw", "organ") is not."""
    senses = defaultdict(list)
    for synset in wordlists.wordnet():
        for word in synset.words:
            senses[word.lower()].append(bool(_LABELS.intersection(synset.domains)))
    listed = (unpacked("better-profanity") / "better_profanity/profanity_wordlist.txt").read_text("utf-8").split("\n")
    # That list also holds anatomy, drugs and names, so it counts only for words that no dictionary has.
    ordinary = {entry.word.lower() for entry in wordlists.scowl() if entry.level <= 60}
    known = {word for word in listed if word not in ordinary and word not in senses}
    known |= {word for word, labelled in senses.items() if all(labelled)}
    return {
        word
        for word in words
        if _STEMS.fullmatch(stem := word.removesuffix("'s"))
        or stem in known
        or (stem[:-1] in known and stem[-1] == "s")
    }
