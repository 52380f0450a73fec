import unicodedata

import pytest

from lm.assist.language.detect import LANGUAGE_NAMES, detect, detect_many, foreign

# Model-written and model-labelled.
SENTENCES = {
    "ar": "ذهبنا مساء أمس مع الأصدقاء في نزهة طويلة",
    "bg": "Вчера вечерта се разходихме с приятели покрай реката.",
    "bn": "আমরা গতকাল নদীর ধারে হাঁটতে গিয়েছিলাম।",
    "ca": "Ahir al vespre vam passejar amb els amics vora el riu.",
    "cs": "Včera večer jsme šli s přáteli na procházku podél řeky.",
    "da": "I aftes gik vi en lang tur med nogle af vores venner.",
    "de": "Gestern Abend sind wir mit Freunden am Fluss spazieren gegangen.",
    "el": "Χθες το βράδυ κάναμε μια βόλτα δίπλα στο ποτάμι.",
    "en": "Last night we went for a long walk by the river.",
    "es": "Anoche dimos un largo paseo con unos amigos junto al río.",
    "fa": "دیشب با دوستانمان کنار رودخانه قدم زدیم",
    "fi": "Eilen illalla kävelimme ystävien kanssa joen rantaa pitkin.",
    "fr": "Hier soir, nous nous sommes promenés au bord de la rivière.",
    "he": "אתמול בערב יצאנו עם חברים לטיול ליד הנהר",
    "hi": "कल शाम हम दोस्तों के साथ नदी के किनारे घूमने गए।",
    "hu": "Tegnap este hosszú sétát tettünk a barátainkkal a folyó mentén.",
    "id": "Tadi malam kami tidak bisa pergi ke kantor karena hujan.",
    "it": "Ieri sera abbiamo fatto una passeggiata lungo il fiume.",
    "ja": "昨日の夜、友だちと川沿いを散歩しました。",
    "ko": "어제 저녁에 친구들과 강을 따라 산책을 했습니다.",
    "nl": "Gisteravond hebben we met vrienden langs de rivier gewandeld.",
    "or": "ଆମେ କାଲି ନଦୀ କୂଳକୁ ଯାଇଥିଲୁ।",
    "pl": "Wczoraj wieczorem poszliśmy na spacer wzdłuż rzeki.",
    "pt": "Ontem à noite demos um passeio com os amigos à beira do rio.",
    "ro": "Aseară ne-am plimbat cu prietenii pe malul râului.",
    "ru": "Вчера вечером мы с друзьями гуляли вдоль реки.",
    "sv": "I går kväll tog vi en lång promenad med några vänner.",
    "th": "เมื่อคืนเราไปเดินเล่นริมแม่น้ำกับเพื่อน",
    "tr": "Dün akşam arkadaşlarımızla uzun bir yürüyüş yaptık.",
    "uk": "Учора ввечері ми з друзями гуляли вздовж річки.",
    "vi": "Tối qua chúng tôi đi dạo dọc bờ sông với bạn bè.",
    "zh": "昨天晚上我们和朋友一起沿着河边散步。",
}


@pytest.mark.parametrize("form", [str, str.upper, lambda text: unicodedata.normalize("NFD", text)])
def test_a_sentence_tells_its_language_in_any_case_or_composition(form):
    assert detect_many(map(form, SENTENCES.values())) == list(SENTENCES)
    assert SENTENCES.keys() <= LANGUAGE_NAMES.keys()


@pytest.mark.parametrize(
    ("text", "language"),
    [("Ciao Sheffield", "it"), ("Guten Morgen", "de"), ("Merci beaucoup", "fr"), ("Thank you", "en")],
)
def test_two_words_often_do(text, language):
    assert detect(text) == language


@pytest.mark.parametrize("text", ["", "   ", "a", "12 345", "?!", "😀", "https://example.org/une/page", "xqzt vbnk"])
def test_too_little_evidence_gives_no_answer(text):
    assert detect(text) is None


def test_every_other_language_is_foreign():
    assert foreign(SENTENCES.values()) == [None if code == "en" else code for code in SENTENCES]


@pytest.mark.parametrize(
    "text",
    [
        "Thsi sentense haz mani speling erors in it.",
        "We ordered coq au vin and crème brûlée.",
        "José María Fernández",
        "Phosphorylation activates mitochondrial kinases.",
        "teh",
    ],
)
def test_bad_spelling_names_and_jargon_are_still_checked_as_english(text):
    assert foreign([text]) == [None]


def test_a_language_with_no_model_is_not_taken_for_english():
    assert foreign(["Jana jioni tulitembea kando ya mto pamoja na marafiki zetu wazuri."]) != [None]
