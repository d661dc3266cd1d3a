"""Which code page some bytes are in, when they are not UTF-8.

Detection libraries judge prose, and guess wildly on a few names. Here each code page is scored
by how likely its reading is, from the characters that are common in that script's names.
"""

import math
import re
from collections.abc import Iterator

_SAMPLE_BYTES = 4_000
_PRIORS = {"cp1252": 20, "gb18030": 2, "cp1251": 2, "mac_roman": 0.3}
_MARKS = "\u2018\u2019\u201c\u201d\u2013\u2014\xa0…°«»€£№"
# Letters outside ASCII, the commonest first.
# A space separates the letters of one family of languages from the next.
_WESTERN = "éáíóãçèñúêüâôàõëïîûòìùœªº üöäøåæéßáóíëèðþúýïšž"
_LATIN = {
    "cp1252": _WESTERN,
    "cp1250": "áíéšřčěžýůňúóďťľôä łńęąśóżćź áéóőíöüúű ćčšžđ ăşţâî",
    "mac_roman": _WESTERN,
}
_ALPHABETS = _LATIN | {
    "cp1251": "аиневолркмстядйуьбгпчшізюыхфжцёэщъїєјћљњђџґў",
    "cp1253": "αοςινρλτκημπεάυίσγόδήύέωχβθφζξώψϊΐϋ",
    "cp1255": "יולראנמהבדשתןקסחעגפטזכםצךץף",
    "cp1256": "اليمرنبدعوهسحةیفتزقجشکكصخأطىغضءإثذئآظپچگژؤ",
}
_CHINESE = (
    "王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾肖田董袁潘于蒋蔡余杜叶程苏魏吕丁"
    "任沈姚卢姜崔钟谭陆汪范金石廖贾夏韦方白邹孟熊秦邱江尹薛段雷侯龙史陶黎贺顾毛郝钱伟芳娜敏静丽强磊军"
    "洋勇艳杰娟涛明超秀霞平刚桂英华玉兰红建国文小春海晓志云峰波辉鹏飞宇浩欣婷雪梅琳玲萍丹慧斌凯俊佳子"
    "一二三四五六大老阿朋友同事学家人工作关系姓名年级班组男女"
)
_KOREAN = (
    "김이박최정강조윤장임한오서신권황안송류전홍고문양손배백허유남심노하곽성차주우구민진지엄채원천방공현"
    "함변염여추도소석선설마길연위표명기반라왕금옥육인맹제모영수희준은호경미재승동상혜숙자순철예아태종용"
    "훈규환식근광병창형혁빈린나다보윤슬시세화애옥복춘해효건범찬일대가족친료학교회사직계름"
)
_KANA = "".join(map(chr, range(ord("ぁ"), ord("ヽ"))))
# For each: a pattern of its usual characters, how many those are, and the commonest of them.
_SYLLABARIES = {
    "gb18030": (rb"[\xb0-\xd7][\xa1-\xfe]", 3755, _CHINESE),
    # The count is set above its 2,350 syllables, since few of them occur in names.
    "cp949": (rb"[\xb0-\xc8][\xa1-\xfe]", 8000, _KOREAN),
    "cp932": (rb"[\x81-\x83\x88-\x98].", 2000, _KANA),
    "big5": (rb"[\xa4-\xc6].", 4000, _CHINESE),
}


def code_page(data: bytes) -> str:
    """The name of the likeliest code page."""
    words = dict.fromkeys(re.findall(rb"[\x40-\xff]+", data))
    sample = b" ".join(word for word in words if not word.isascii())[:_SAMPLE_BYTES]

    def score(encoding: str) -> float:
        text = sample.decode(encoding, "replace")
        families = _ALPHABETS.get(encoding, "").split()
        models = [_spelled(text, letters, encoding in _LATIN) for letters in families]
        best = max(sum(map(math.log, chances)) for chances in models or [_composed(encoding, text)])
        return best + math.log(_PRIORS.get(encoding, 1))

    return max([*_ALPHABETS, *_SYLLABARIES], key=score)


def _spelled(text: str, letters: str, is_latin: bool) -> Iterator[float]:
    """The chance of each character, in an alphabet."""
    first = 3 / max(len(letters), 10)
    for before, letter in zip(" " + text, text, strict=False):
        if not letter.isascii():
            rank = letters.find(letter.lower())
            is_foreign = letter in _MARKS or (is_latin and letter.lower() in _WESTERN)
            yield first * (1 - first) ** rank if rank >= 0 else 1e-3 if is_foreign else 1e-6
        if letter.isalpha() and before.isalpha() and not (before + letter).isascii():
            is_mixed = before.isascii() or letter.isascii()
            # Accented letters stand among plain ones, but the letters of other scripts do not.
            yield (1 if is_mixed else 0.05) if is_latin else (1e-3 if is_mixed else 1)
            yield 1 if not letter.isupper() else 0.002 if before.islower() else 0.5
        elif letter.islower() and not letter.isascii():
            yield 0.2  # most names start with a capital


def _composed(encoding: str, text: str) -> Iterator[float]:
    """The chance of each character, in a script of two bytes a character."""
    usual, n_usual, commonest = _SYLLABARIES[encoding]
    for character in text:
        if not character.isascii():
            is_usual = re.fullmatch(usual, character.encode(encoding, "replace"), re.S)
            chance = 0.5 / n_usual if is_usual else 1e-9 if character == "\ufffd" else 1e-7
            yield chance + 0.6 * (character in commonest) / max(len(commonest), 1)
