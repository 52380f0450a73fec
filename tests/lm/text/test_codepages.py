import pytest

from lm.text.decoding import decode

POLISH = "Wczoraj późnym wieczorem poszliśmy z przyjaciółmi na długą przechadzkę wzdłuż rzeki."
RUSSIAN = "Вчера поздно вечером мы с друзьями долго гуляли вдоль реки."
JAPANESE = "昨日の夜、友だちと一緒に川に沿って長い散歩をしました。とても楽しかったです。"
ENGLISH = "She said “it’s fine” – and left the café."


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "We met at the café."),
        ("cp1252", "It’s fine."),
        ("cp1252", "It costs £5 or €6."),
        ("cp1252", "A no-break\u00a0space and a soft hy\u00adphen."),
        ("cp1252", "Über die Brücke läuft ein großer Bär."),
        ("cp1252", ENGLISH),
        ("mac-roman", ENGLISH),
        ("cp850", "Le garçon a déjà mangé à côté de la fenêtre."),
        ("cp1250", POLISH),
        ("iso8859-2", POLISH),
        ("cp1250", "Včera večer jsme šli s přáteli na dlouhou procházku podél řeky."),
        ("cp1251", RUSSIAN),
        ("koi8-r", RUSSIAN),
        ("cp866", RUSSIAN),
        ("cp1253", "Χθες το βράδυ κάναμε μια μεγάλη βόλτα δίπλα στο ποτάμι."),
        ("cp1254", "Dün akşam arkadaşlarımızla ırmağın kıyısında uzun bir yürüyüş yaptık."),
        ("cp1255", "אתמול בערב יצאנו עם חברים לטיול ארוך ליד הנהר."),
        ("cp1256", "ذهبنا مساء أمس مع الأصدقاء في نزهة طويلة على ضفة النهر."),
        ("cp1257", "Vakar vakare su draugais ilgai vaikščiojome palei upę ir žiūrėjome į žvaigždes."),
        ("cp932", JAPANESE),
        ("euc_jp", JAPANESE),
        ("gb18030", "昨天晚上我们和朋友一起沿着河边走了很长时间，大家都很高兴。"),
        ("cp950", "昨天晚上我們和朋友一起沿著河邊走了很長時間，大家都很高興。"),
        ("cp949", "어제 저녁에 우리는 친구들과 함께 강을 따라 오랫동안 산책을 했습니다."),
    ],
)
def test_one_sentence_is_enough_to_tell_its_code_page(encoding, text):
    decoded = decode(text.encode(encoding), "file")
    assert (decoded.text, decoded.guessed) == (text, True)
