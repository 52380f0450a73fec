"""LanguageTool's API, over real connections to a server in this process."""

import json
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from urllib.parse import urlencode

import pytest

from app.servers.languagetool.rules import _EQUIVALENTS, CATEGORIES
from app.servers.languagetool.server import MOST_BYTES, Server
from app.servers.languagetool.service import CheckService
from app.session.log import log_path
from app.session.session import Session
from app.storage.dictionary import Dictionary
from lm import Assistant, Options
from lm.assist.results import ALL_KINDS
from lm.assist.rules import catalogue

SLIPS = "We did not recieve it for a hour."
MIXED = "The colour is good. The colour is bright.\n\nThe color is dull. We met in order to talk."


class Client:
    def __init__(self, server):
        self.server, self.address = server, server.server_address

    def send(self, body=None, path="/v2/check", method="POST", **headers):
        connection = HTTPConnection(*self.address, timeout=60)
        try:
            connection.request(method, path, body, {name.replace("_", "-"): value for name, value in headers.items()})
            reply = connection.getresponse()
            return reply.status, reply.read().decode(), reply.headers
        finally:
            connection.close()

    def check(self, **fields):
        status, body, _ = self.send(urlencode({"language": "en", **fields}))
        assert status == 200, body
        return json.loads(body)

    def flagged(self, text, **fields):
        return [cut(text, match) for match in self.check(text=text, **fields)["matches"]]


def cut(text, span):
    return text.encode("utf-16-le")[2 * span["offset"] : 2 * (span["offset"] + span["length"])].decode("utf-16-le")


@pytest.fixture
def client(tmp_path):
    session = Session()
    session.start()
    with Server(CheckService(session, tmp_path), 0) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield Client(server)
        server.shutdown()
        thread.join()
    session.stop()
    assert not log_path().exists()


def test_a_match_has_what_clients_read(client):
    text = (
        f"😀 It was a long day, and all of us were tired.\r\n\r\n{SLIPS} Then we all went home again to have our tea."
    )
    spelling, article = client.check(text=text, language="en-GB")["matches"]
    assert [cut(text, match) for match in (spelling, article)] == ["recieve", "a"]
    assert cut(spelling["context"]["text"], spelling["context"]) == "recieve" and spelling["sentence"] == SLIPS
    assert spelling["rule"]["id"].startswith("MORFOLOGIK_RULE") and spelling["rule"]["category"]["id"] == "TYPOS"
    assert article["replacements"][0] == {"value": "an"} and article["rule"]["id"] == "a-or-an"
    assert article["message"].startswith(article["shortMessage"]) and "Example" in article["message"]


def test_every_kind_has_a_category_and_every_equivalent_is_a_rule():
    assert CATEGORIES.keys() == ALL_KINDS.keys()
    assert {rule for rules in _EQUIVALENTS.values() for rule in rules} <= catalogue().keys()


def test_markup_counts_in_offsets_and_survives_a_fix(client):
    parts = [
        {"markup": "<p title='teh 😀'>"},
        *({"text": "We did not rec"}, {"markup": "<b>"}, {"text": "ieve"}, {"markup": "</b>"}, {"text": " it"}),
        {"markup": "</p><p>", "interpretAs": "\n\n"},
        *({"text": "It took a hour to read "}, {"markup": "$x$", "interpretAs": "teh"}, {"text": " book."}),
    ]
    source = "".join(part.get("text") or part["markup"] for part in parts)
    word, article = client.check(data=json.dumps({"annotation": parts}))["matches"]
    assert cut(source, article) == "a" and word["replacements"][0]["value"].replace("<b>", "") == "receive"
    assert cut(source, word).count("<b>") == word["replacements"][0]["value"].count("<b>") == 1
    assert len(client.check(data=json.dumps({"text": f"\ud83d {SLIPS}"}))["matches"]) == 2


@pytest.mark.parametrize("text", ["R&D took a hour.", "C++ took a hour.", "The café’s my%20notes took a hour."])
def test_libreoffice_7_4_sends_its_text_unencoded(client, text):
    _, body, _ = client.send(f"text={text}&language=en-US".encode())
    assert [match["offset"] for match in json.loads(body)["matches"]] == [text.index("a hour")]


def test_a_form_may_come_by_get_in_chunks_or_as_texstudio_sends_it(client):
    fields = urlencode({"text": SLIPS, "language": "en-US"})
    replies = [
        client.send(path=f"/v2/check?{fields}", method="GET"),
        client.send(iter([fields[:9].encode(), fields[9:].encode()])),
        client.send(f"{fields}\n", Content_Type="text/json"),
    ]
    assert [len(json.loads(body)["matches"]) for _, body, _ in replies] == [2, 2, 2]


def test_dialects_auto_and_other_languages(client):
    text = "The colour of the center is good."
    assert [client.flagged(text, language=code) for code in ("en-US", "en-GB", "en")] == [["colour"], ["center"], []]
    assert client.flagged(text, language="auto", preferredVariants="de-DE,en-GB") == ["center"]
    assert client.check(text=SLIPS, language="auto")["language"]["code"] == "en-US"
    assert client.flagged(SLIPS, language="de-DE") == []
    german = client.check(text="Wir haben den Brief leider nicht bekommen, und das ist sehr schade.", language="auto")
    assert german["matches"] == [] and german["language"]["code"] == "de"
    listed = json.loads(client.send(path="/v2/languages", method="GET")[1])
    assert {"name": "English (GB)", "code": "en", "longCode": "en-GB"} in listed


@pytest.mark.parametrize(
    ("fields", "left"),
    [
        ({"disabledRules": "a-or-an,NO_SUCH_RULE"}, ["recieve"]),
        ({"disabledRules": "EN_A_VS_AN"}, ["recieve"]),
        ({"disabledRules": "MORFOLOGIK_RULE_MISSPELLING"}, ["a"]),
        ({"disabledRules": "MORFOLOGIK_RULE_EN_US"}, ["a"]),
        ({"disabledCategories": "TYPOS"}, ["a"]),
        ({"enabledOnly": "true", "enabledRules": "a-or-an"}, ["a"]),
        ({"enabledOnly": "true", "enabledCategories": "TYPOS"}, ["recieve"]),
        ({"mode": "textLevelOnly"}, []),
        ({"mode": "allButTextLevelOnly", "useragent": "webextension"}, ["recieve", "a"]),
    ],
)
def test_rules_and_categories_can_be_switched(client, fields, left):
    assert client.flagged(SLIPS, **fields) == left


def test_picky_gives_hints_and_the_two_modes_share_them_out(client):
    assert client.flagged(MIXED) == []
    everything = client.flagged(MIXED, level="picky")
    halves = [client.flagged(MIXED, level="picky", mode=mode) for mode in ("textLevelOnly", "allButTextLevelOnly")]
    assert everything == [MIXED[each.start : each.end] for each in Assistant(options=Options(hints=True)).check(MIXED)]
    assert halves[0] == ["color"] and halves[0] + halves[1] == everything


@pytest.mark.parametrize(("tongue", "learner"), [("de-DE", True), ("en-GB", False), ("", False)])
def test_a_mother_tongue_other_than_english_turns_the_learner_setting_on(client, monkeypatch, tongue, learner):
    seen = []
    monkeypatch.setattr("app.servers.languagetool.service.check_text", lambda *given: seen.append(given[2]) or [])
    client.check(text=SLIPS, motherTongue=tongue)
    assert [options.learner for options in seen] == [learner]


def test_the_dictionary_and_the_project_apply_as_they_change(client, tmp_path):
    assert client.flagged(SLIPS) == ["recieve", "a"]
    Dictionary().add("recieve")
    assert client.flagged(SLIPS) == ["a"]
    (tmp_path / "trigrammar.toml").write_text('disable = ["a-or-an"]')
    assert client.flagged(SLIPS) == []


@pytest.mark.parametrize(
    "body",
    [
        *("text=Hi", "language=en", "language=!&text=Hi", "language=en&text=Hi&mode=x", "language=en&text=a&data={}"),
        *(f"language=en&data={data}" for data in ("{", "[]", "{}", '{"annotation":3}', '{"annotation":[{"text":1}]}')),
    ],
)
def test_a_bad_request_is_explained(client, body):
    status, text, _ = client.send(body)
    assert status == 400 and text.startswith("Error: ")


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.test"},
        {"Host": "localhost.example.test:8081"},
        {"Origin": "https://example.test"},
        {"Origin": "http://localhost:3000"},
        {"Origin": "null"},
        {"Sec_Fetch_Site": "cross-site"},
        {"Referer": "https://example.test/"},
    ],
)
@pytest.mark.parametrize("method", ["POST", "OPTIONS"])
def test_web_pages_and_foreign_hosts_are_refused(client, headers, method):
    status, _, reply = client.send("language=en&text=Hi", method=method, **headers)
    assert status == 403 and "Access-Control-Allow-Origin" not in reply


@pytest.mark.parametrize("origin", ["chrome-extension://abcdef", "moz-extension://12ab-34cd", "app://obsidian.md"])
def test_extensions_are_let_in(client, origin):
    for method in ("OPTIONS", "POST"):
        body = "language=en&text=Hi" if method == "POST" else None
        status, _, reply = client.send(body, method=method, Origin=origin, Sec_Fetch_Site="cross-site")
        assert status == 200 and reply["Access-Control-Allow-Origin"] == origin


def test_a_body_that_is_too_long_is_refused_before_it_is_sent(client):
    status, text, _ = client.send(Content_Length=str(MOST_BYTES + 1))
    assert status == 413 and "1,000,000" in text


def test_clients_that_stall_or_break_off_hold_up_no_other_and_each_gets_its_own_answer(client, home, capfd):
    start = b"POST /v2/check HTTP/1.1\r\nContent-Length: 99\r\n\r\ntext=My+secret"
    with socket.create_connection(client.address) as stalled, ThreadPoolExecutor(4) as pool:
        stalled.sendall(start)
        with socket.create_connection(client.address) as leaving:
            leaving.sendall(start)
        answers = pool.map(lambda off: client.flagged(SLIPS, disabledCategories=off), ["TYPOS", "GRAMMAR"] * 8)
        assert list(answers) == [["a"], ["recieve"]] * 8
    assert client.address[0] == "127.0.0.1" and capfd.readouterr() == ("", "")
    assert not [path for path in home.rglob("*") if path.is_file()]


def test_the_command_explains_a_port_that_is_taken_and_a_missing_neural_model(client, trigrammar):
    port = client.address[1]
    assert f"Port {port} is already in use" in trigrammar("serve", "--port", port).err
    assert "is not a port" in trigrammar("serve", "--port", 70000).err
    assert "neural install" in trigrammar("serve", "--neural", "--port", 0).err
