"""Grouping, adding up and listing once. Each keeps the order in which things first appear."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

Item = TypeVar("Item")
Key = TypeVar("Key")
Number = TypeVar("Number")


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """Any other key gives an empty list."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def summed(amounts: Iterable[tuple[Key, Number]]) -> dict[Key, Number]:
    """Any other key gives 0."""
    sums: dict[Key, Any] = defaultdict(int)
    for key, amount in amounts:
        sums[key] += amount
    return sums


def distinct(items: Iterable[Item | None]) -> list[Item]:
    """Each item once, without the blank ones."""
    return list(dict.fromkeys(filter(None, items)))
