import pytest

from lm.assist.assistant import Assistant


@pytest.fixture(scope="session")
def assistant():
    return Assistant()


@pytest.fixture
def mended(assistant):
    """The text with every first suggestion taken."""

    def mend(text, checker=assistant):
        for finding in reversed(checker.check(text)):
            text = text[: finding.start] + (finding.suggestions or ("<no fix>",))[0] + text[finding.end :]
        return text

    return mend
