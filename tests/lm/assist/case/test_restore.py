import pytest


@pytest.mark.parametrize(
    "text",
    [
        "On Monday I flew from London to New York with Dr. Smith.",
        "The U.S. government and the FBI asked us for help.",
        "We may go in May, and Bill Gates may pay the bill.",
        "She works at the White House and drives a white car.",
        "I'm sure McDonald's opened in the 1950s. It’s still there.",
        "He said: “We are ready.”",
        "# A heading\n\n- First item\n- Second item",
        "The box weighs 250g, is 3ft long and flew at 90mph on the 2nd day.",
        "After 10yrs and 100yds, the 3D map needs 4G.",
        "Xi Jinping met two MPs on the day that Pius XII died.",
        "We read about Henry VIII and Elizabeth II.",
        "The CEOs of two NGOs drive SUVs with GPS.",
        "We joined the Rural Water Users Association (RWUA). Later, RWUA closed.",
        "He wore a T-shirt to the X-ray and sent an e-mail about start-ups.",
        "“Is it far?” she asked. “Not at all,” Zelmanov said.",
        "It is legal under US law, and that is OK for us.",
    ],
)
@pytest.mark.parametrize("spoil", [str.upper, str.lower])
def test_case_is_restored(assistant, text, spoil):
    assert assistant.restore_case(spoil(text)) == text


def test_code_and_addresses_keep_their_case(assistant):
    assert (
        assistant.restore_case("see https://x.org/AbC and `fooBar` in paris")
        == "See https://x.org/AbC and `fooBar` in Paris"
    )
