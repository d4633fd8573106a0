"""Finding lot codes in text, as whole cells or whole words."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

_RUN = re.compile(r"[^\W_]+")
_LETTERS_OR_DIGITS = re.compile(r"[^\W\d_]+|\d+")
_JOINED_BEFORE = re.compile(r"[^\W_][-_./:']$")
_JOINED_AFTER = re.compile(r"[-_./:'][^\W_]|,\d")
_FEW_CODES = 20


@dataclass(frozen=True)
class Hit:
    code: str
    is_whole_cell: bool


def is_distinctive(code: str) -> bool:
    """Letters with digits. A mere number or word also turns up by chance."""
    return any(map(str.isalpha, code)) and any(map(str.isdigit, code))


def words_in(text: str) -> list[str]:
    """Without the punctuation around them."""
    return [_trimmed(word) for word in re.split(r"[\s,;:]+", text)]


class CodeSearch:
    """`others` are all known codes: F1 within F1-A, which is a lot too, is no mention of F1."""

    def __init__(self, codes: Collection[str], others: Collection[str]) -> None:
        self._others = others
        self._codes = {_trimmed(code).casefold(): code for code in codes}
        self._codes.pop("", None)
        self._respelled = {
            spelling.casefold(): code
            for code in filter(is_distinctive, codes)
            for spelling in _with_and_without_dashes(code)
            if spelling not in others
        }
        keys = [*self._codes, *self._respelled]
        self._most_runs = max((len(_RUN.findall(key)) for key in keys), default=0)
        length = None if len(self._codes) <= _FEW_CODES else 2
        self._stems = {key[:length] for key in keys}

    def among(self, texts: list[str]) -> dict[int, Hit]:
        """By position. Most columns hold no stem of any code, and cost one pass."""
        everything = "\0".join(texts).casefold()
        # One character is ruled out many times faster than two.
        stems = [stem for stem in self._stems if stem[0] in everything and stem in everything]
        if not stems:
            return {}
        has_stem = re.compile("|".join(map(re.escape, stems))).search
        found = {}
        for position, text in enumerate(texts):
            if has_stem(text.casefold()) and (hits := list(self._hits(text))):
                found[position] = max(hits, key=lambda hit: is_distinctive(hit.code))
        return found

    def _hits(self, text: str) -> Iterator[Hit]:
        runs = [run.span() for run in _RUN.finditer(text)]
        for first, (start, _) in enumerate(runs):
            for _, end in runs[first : first + self._most_runs]:
                key = text[start:end].casefold()
                is_whole_cell = (start, end) == (runs[0][0], runs[-1][1])
                code = self._codes.get(key)
                # A whole cell is spelled with care: the order S-1 is not the lot S1.
                if code is None and not is_whole_cell:
                    code = self._respelled.get(key)
                if code and (is_whole_cell or self._stands_alone(code, text, start, end)):
                    yield Hit(code, is_whole_cell)

    def _stands_alone(self, code: str, text: str, start: int, end: int) -> bool:
        before, after = text[:start], text[end:]
        if is_distinctive(code):
            word = re.split(r"\s", before)[-1] + text[start:end] + re.split(r"\s", after)[0]
            return (
                word == text[start:end]
                or _trimmed(word) not in self._others
                or _trimmed(word) == code
            )
        if _JOINED_BEFORE.search(before) or _JOINED_AFTER.match(after):  # S-1, or 1.50
            return False
        return text[start:end] == _trimmed(code)  # the lot A is not the word "a"


def _with_and_without_dashes(code: str) -> tuple[str, str]:
    """People write F102 for F-102, and the other way round."""
    parts = _LETTERS_OR_DIGITS.findall(code)
    return "".join(parts), "-".join(parts)


def _trimmed(text: str) -> str:
    return re.sub(r"^[\W_]+|[\W_]+$", "", text)
