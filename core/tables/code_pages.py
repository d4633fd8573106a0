"""Guessing the code page of a file that is not Unicode.

charset-normalizer rules out what is garbled. On a few names that leaves many, so the rest are
ranked by how well their words fit the alphabet of one language.
"""

import re

_WESTERN = ("àâæçéèêëîïôœùûü", "äöüßé", "áéíóúñü", "àáâãçéêíóôõú", "àèéìòù", "æøåéäö", "áðéíóúýþæö")
_LATIN = {
    **dict.fromkeys(("cp1252", "mac_roman", "cp850"), _WESTERN),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäôľĺŕ", "čćđšž", "áéíóöőúüű", "ăâîşţ"),
    "cp1254": ("çğıöşüâİ",),
    "cp1257": ("āčēģīķļņšūž", "ąčęėįšųūž", "äõöüšž"),
}
# The commonest letters of each script, which make up about three quarters of a text.
_COMMON = {
    "cp1251": "оеаинтсрвлкм",
    "cp1253": "αοιετνσηυρπκάοςί",
    "cp1255": "יוהלאמרתבנשםן",
    "cp1256": "اليمنورتبهعدة",
    "cp874": "านรอกเงมยลวด\u0e48\u0e49\u0e31\u0e35",
}
# The first bytes of everyday characters. Korean is first, as Chinese would fit it too.
_WIDE = {
    "cp949": range(0xB0, 0xC9),
    "gb18030": range(0xB0, 0xD8),
    "cp932": range(0x81, 0x99),
    "big5": range(0xA4, 0xC7),
}
_ALL = [*_LATIN, *_COMMON, *_WIDE]
_SIGNS = "€£¥§©®°±²³¼½¾×·™\xa0µºª«»‘’“”–—…"
# Letters and signs in places where no language that uses them has them.
_MISSPELLED = re.compile(
    r"[a-zß-ÿа-яά-ώ][À-ÞА-ЯΆ-Ϋ]|[A-Z][À-Þ][a-z]|[€£¥§©®±¹²³¼½¾×·™”][^\W\d]|^»|[a-z][°µ“«¤¥§]"
    r"|[èÈ][aeiouí]|[iy]æ\b|ì\w|\wø[áí]|ç[^aouãõ\W]|^[ðý]|[A-Z]ý|î[cgj]|[ךםןףץςة]\w"
)


def likely_encodings(content: bytes) -> list[str]:
    from charset_normalizer import from_bytes

    first = re.search(rb"[\x80-\xff]", content)
    start = content.rfind(b"\n", 0, first.start()) + 1 if first else 0
    lines = content[start : start + 10**6].splitlines()
    sample = b"\n".join([line for line in lines if not line.isascii()][:500])
    matches = from_bytes(sample, cp_isolation=_ALL)
    calm = {name: match.chaos for match in matches for name in match.could_be_from_charset}

    def fit(name: str) -> float:
        text = sample.decode(name, "replace")
        if "\ufffd" in text:
            return -2
        if name in _WIDE:
            return 0.5 * _share_of_everyday(name, text) - calm.get(name, 1)
        words = [word for word in re.findall(r"[^\x00-@\[-`{-\x7f]+", text) if not word.isascii()]
        misspelled = sum(bool(_MISSPELLED.search(word)) and name != "cp1254" for word in words)
        return _fit(name, words) - misspelled / len(words) if words else 0

    return [*sorted(_ALL, key=lambda name: -round(fit(name), 1)), "latin-1"]


def _share_of_everyday(name: str, text: str) -> float:
    codes = [letter.encode(name, "replace") for letter in text if not letter.isascii()]
    everyday = [code for code in codes if len(code) == 2 and code[0] in _WIDE[name]]
    if name in ("cp949", "gb18030"):  # those with a low second byte are rare additions
        everyday = [code for code in everyday if code[1] > 0xA0]
    return len(everyday) / max(len(codes), 1)


def _fit(name: str, words: list[str]) -> float:
    """From 0 to 1."""
    letters = [c for word in words for c in word if not c.isascii()]
    if name in _COMMON:
        return _fit_of_script(_COMMON[name], words, letters)
    return _fit_of_latin(name, words, letters)


def _fit_of_script(commonest: str, words: list[str], letters: list[str]) -> float:
    """Words should be wholly in the script, and mostly of its commonest letters."""
    whole = [word for word in words if not re.search("[a-zA-Z]", word) and len(word) > 1]
    # Names start with a capital, in a script that has them.
    likely = sum(0.8 if word.islower() or word.isupper() else 1 for word in whole) / len(words)
    common = sum(c.lower() in commonest for c in letters) / len(letters)
    return likely * min(1, common / 0.7)


def _fit_of_latin(name: str, words: list[str], letters: list[str]) -> float:
    """Words should have few accented letters, and all from one language."""

    def has_few_accents(word: str) -> bool:
        return len(re.findall(r"[^\x00-\x7f]", word)) <= max(3, len(word) / 2)

    def share_in(alphabet: str) -> float:
        known = sum(c in _SIGNS or c in alphabet or c.lower() in alphabet for c in letters)
        return known / len(letters)

    likely = sum(map(has_few_accents, words)) / len(words)
    in_one_language = max(map(share_in, _LATIN[name]))
    if name == "cp1252":  # the commonest code page gets the benefit of the doubt
        in_one_language **= 0.5
    return likely * in_one_language
