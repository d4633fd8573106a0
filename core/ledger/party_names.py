"""Which names may be those of one customer or supplier. No list of customers merges them."""

import re

import numpy as np

from core.arrays import Ints
from core.ledger.products import product_key

_WORD = re.compile(r"[^\W_]+")
_LEGAL_FORMS = frozenset(
    ("ltd", "limited", "plc", "inc", "llc", "corp", "co", "company", "gmbh", "ag", "sa", "bv")
)


def party_twins(names: list[str]) -> Ints:
    """For each name, a number that it shares with its other spellings. The blank has 0."""
    return np.unique([_firm(name) or name for name in names], return_inverse=True)[1]


def _firm(name: str) -> str:
    """Without case, punctuation, its legal form, and a department after a comma."""
    words = _WORD.findall(product_key(name).partition(",")[0].replace(".", ""))
    return "".join(word for word in words if word not in _LEGAL_FORMS)
