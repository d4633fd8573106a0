"""What a click can land on. `text.clickable` attaches one of these to a piece of text."""

from dataclasses import dataclass


@dataclass(frozen=True)
class KeyTarget:
    """A click does what the key does."""

    key: str


@dataclass(frozen=True)
class EntryTarget:
    """A field of the form or of a view."""

    label: str


@dataclass(frozen=True)
class CellTarget:
    """A field or a button of a dialog."""

    index: int


@dataclass(frozen=True)
class OptionTarget:
    index: int


@dataclass(frozen=True)
class RowTarget:
    """Counted from the start of the list, however far that has scrolled."""

    index: int


@dataclass(frozen=True)
class TabTarget:
    """One of the lists of Trace."""

    tab: str


@dataclass(frozen=True)
class HeadingTarget:
    """The title of a column, which sorts by it."""

    title: str


@dataclass(frozen=True)
class RemedyTarget:
    remedy: str


@dataclass(frozen=True)
class BatchTarget:
    batch: int


@dataclass(frozen=True)
class OrderTarget:
    order: int


Target = (
    KeyTarget
    | EntryTarget
    | CellTarget
    | OptionTarget
    | RowTarget
    | TabTarget
    | HeadingTarget
    | RemedyTarget
    | BatchTarget
    | OrderTarget
)
