"""What the pages that are made to be printed have in common."""

from datetime import date

from tui.drawing.text import Lines, apart, line

WIDTH = 80


def program() -> str:
    """The program's name and version, so that a printed figure can be reproduced."""
    from importlib.metadata import version

    return f"batchfrag {version('batchfrag')}"


def page_head(title: str, today: date) -> Lines:
    made = f" {program()}"
    return [apart(title, f"{today.day} {today:%B %Y}", WIDTH), line(made.rjust(WIDTH, "="))]
