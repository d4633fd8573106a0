"""Paint an emulated terminal screen as a picture, cell by cell."""

import pyte
from PIL import Image, ImageDraw, ImageFont

WIDTH, HEIGHT = 11, 22
_SIXTEEN = {
    "black": "000000",
    "red": "cd3131",
    "green": "0dbc79",
    "brown": "e5e510",
    "blue": "2472c8",
    "magenta": "bc3fbc",
    "cyan": "11a8cd",
    "white": "e5e5e5",
    "brightblack": "767676",
    "brightblue": "3b8eea",
    "brightwhite": "ffffff",
}
_BRAILLE_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))
# Left, top, right and bottom, as shares of a cell: fonts leave seams between block characters.
_BLOCKS = {"▇": (0, 0.125, 1, 1), "▄": (0, 0.5, 1, 1), "▀": (0, 0, 1, 0.5)}
_BLOCKS |= {block: (0, 0, eighths / 8, 1) for eighths, block in enumerate("▏▎▍▌▋▊▉█", 1)}


def _fonts() -> list[ImageFont.FreeTypeFont]:
    try:
        return [ImageFont.truetype(f"DejaVuSansMono{cut}.ttf", 18) for cut in ("", "-Bold")]
    except OSError:
        raise SystemExit("Install the DejaVu Sans Mono font (fonts-dejavu-core).") from None


def _colour(name: str, default: str) -> str:
    return "#" + (default if name == "default" else _SIXTEEN.get(name, name))


def paint(screen: pyte.Screen) -> Image.Image:
    image = Image.new("RGB", (screen.columns * WIDTH, screen.lines * HEIGHT))
    draw, fonts = ImageDraw.Draw(image), _fonts()

    def fill(x: int, y: int, part: tuple[float, ...], colour: str) -> None:
        left, top, right, bottom = (
            round(share * size) for share, size in zip(part, (WIDTH, HEIGHT) * 2, strict=True)
        )
        draw.rectangle((x + left, y + top, x + right - 1, y + bottom - 1), colour)

    for row in range(screen.lines):
        for column in range(screen.columns):
            cell, x, y = screen.buffer[row][column], column * WIDTH, row * HEIGHT
            ink, ground = _colour(cell.fg, "e5e5e5"), _colour(cell.bg, "000000")
            if cell.reverse:
                ink, ground = ground, ink
            fill(x, y, (0, 0, 1, 1), ground)
            if cell.data in _BLOCKS:
                fill(x, y, _BLOCKS[cell.data], ink)
            elif "\u2800" <= cell.data <= "\u28ff":
                for bit, (across, down) in enumerate(_BRAILLE_DOTS):
                    if ord(cell.data) >> bit & 1:
                        left, top = 0.1 + across / 2, 0.05 + down / 4
                        fill(x, y, (left, top, left + 0.3, top + 0.15), ink)
            else:
                draw.text((x, y), cell.data, ink, fonts[cell.bold])
            if cell.underscore:
                fill(x, y, (0, 0.9, 1, 0.95), ink)
    return image.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
