"""What a click can land on. `text.clickable` attaches one of these to a piece of text."""

from dataclasses import dataclass


@dataclass(frozen=True)
class _Named:
    name: str


@dataclass(frozen=True)
class _Numbered:
    index: int


class KeyTarget(_Named):
    """A click does what the key does."""


class EntryTarget(_Named):
    """A field of the form or of a view, by its label."""


class TabTarget(_Named):
    """One of the lists of Trace."""


class HeadingTarget(_Named):
    """The title of a column, which sorts by it."""


class CellTarget(_Numbered):
    """A field or a button of a dialog."""


class OptionTarget(_Numbered):
    """A choice in a menu."""


class RowTarget(_Numbered):
    """A row of a list, counted from the list's start however far it has scrolled."""


class BatchTarget(_Numbered):
    """A batch in the picture."""


class OrderTarget(_Numbered):
    """An order in the picture."""


Target = _Named | _Numbered
