"""The widget that every panel is: it shows lines, and repaints only those that changed."""

from rich.style import Style
from textual.content import Content
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from tui.drawing.text import Lines, harmless
from tui.session.workspace import Workspace


class Canvas(Widget):
    ALLOW_SELECT = False
    LEAST_SIZE = Size(1, 1)
    """While a resize settles, a panel may be smaller than any layout allows; it stays blank."""
    MOST_ROWS = 0
    """If set, the panel is as tall as its text, up to this many rows."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.lines: Lines = []
        self._rows: list[Strip] = []
        self._drawn_at: Size | None = None
        self._heading = ""
        self._base_style = Style.null()

    def prepare(self, width: int, height: int) -> None:
        """Start the jobs and update the state that `draw` needs. It runs before every `draw`."""

    def draw(self, width: int, height: int) -> Lines:
        """Only draws: it starts nothing and changes nothing."""
        raise NotImplementedError

    def heading(self) -> str:
        """The title on the border."""
        return ""

    def content(self, width: int, height: int) -> Lines:
        """Prepare and draw. `View` overrides this and `title` to hide stale results."""
        self.prepare(width, height)
        return self.draw(width, height)

    def title(self) -> str:
        return self.heading()

    def present(self, shown: bool) -> None:
        if shown and self.MOST_ROWS:
            rows = min(len(self.draw(self.app.size.width - 2, 0)), self.MOST_ROWS)
            shown = rows > 0
            if self.styles.height is None or self.styles.height.value != rows:
                self.styles.height = rows
        self.display = shown
        if shown:
            self.redraw()
        else:
            self.hide()

    def hide(self) -> None:
        """Called instead of `redraw` while the panel is out of sight."""
        self._drawn_at = None

    def redraw(self) -> None:
        if self._drawn_at == self.size:
            before = self._rows
            self._draw_rows()
            changed = [y for y, row in enumerate(self._rows) if row != before[y]]
            if changed:
                self.refresh(*(Region(0, y, self.size.width, 1) for y in changed))
        else:
            self._drawn_at = None  # its size is not settled yet; `render_line` draws once it is
            self.refresh()
            self._retitle()

    def render_lines(self, crop: Region) -> list[Strip]:
        self._base_style = self.rich_style  # too slow to work out for every line
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        if self._drawn_at != self.size:
            self._draw_rows()
        row = self._rows[y] if y < len(self._rows) else Strip.blank(self.size.width)
        return row.apply_style(self._base_style)

    def _draw_rows(self) -> None:
        before = [*zip(self.lines, self._rows, strict=False)] if self._drawn_at == self.size else []
        width, height = self._drawn_at = self.size
        fits = width >= self.LEAST_SIZE.width and height >= self.LEAST_SIZE.height
        self.lines = self.content(width, height)[:height] if fits else []
        self._rows = [Strip.blank(width)] * height
        for y, each in enumerate(self.lines):
            if y < len(before) and before[y][0] == each:
                self._rows[y] = before[y][1]
            else:
                row = Strip(each.render(self.app.console))
                self._rows[y] = row.adjust_cell_length(width, Style.null())
        self._retitle()

    def _retitle(self) -> None:
        if (heading := self.title()) != self._heading:
            self._heading = heading
            # A lone rule leaves no gap around its title.
            padding = " " if heading and not self.styles.border_left[0] else ""
            self.border_title = Content(f"{padding}{harmless(heading)}{padding}")
