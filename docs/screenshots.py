#!/usr/bin/env python3
"""Redraws the manual's pictures from the real explorer, running on the built-in example.

usage: docs/screenshots.py target/release/ohmscope

Needs the DejaVu fonts (Debian: fonts-dejavu-core) and `pip install pyte pillow`.
"""

import os
import pty
import select
import subprocess
import sys
import tempfile
import termios
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

# Each picture's columns, rows and keys.
PICTURES = {
    "explorer": (160, 45, "Sl\rr6\rjj"),
    "inspector": (80, 24, "/sunwell\r\rj"),
    "depots": (80, 24, "Sl\rr6\rM"),
    "what-if": (80, 24, "/highcairn\rw\r"),
}
WIDTH, HEIGHT, MARGIN = 12, 24, 16
PAPER, INK = "#16181d", "#d8dade"
QUIET_SECONDS = 1.5

# Fonts leave seams between blocks, so these are drawn: left, top, right, bottom, in eighths.
BLOCKS = {chr(0x2580 + rise): (0, 8 - rise, 8, 8) for rise in range(1, 9)}
BLOCKS |= {"▀": (0, 0, 8, 4), "━": (0, 3, 8, 5), "╸": (0, 3, 4, 5)}
BRAILLE_DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]


def run(program: str, columns: int, rows: int, keys: str) -> pyte.Screen:
    """The screen once the explorer has acted on the keys and fallen silent."""
    screen = pyte.Screen(columns, rows)
    stream = pyte.ByteStream(screen)
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(ours, (rows, columns))
    with tempfile.TemporaryDirectory() as state:
        explorer = subprocess.Popen(
            [program, "--color", "truecolor"],
            stdin=theirs,
            stdout=theirs,
            env={"XDG_STATE_HOME": state, "LANG": "C.UTF-8"},
            start_new_session=True,
        )
        for typed in ("", *keys):
            os.write(ours, typed.encode())
            while select.select([ours], [], [], QUIET_SECONDS if typed == "" else 0.4)[0]:
                stream.feed(os.read(ours, 1 << 16))
        explorer.kill()
        explorer.wait()
    return screen


def draw_glyph(pen: ImageDraw.ImageDraw, x: int, y: int, glyph: str, ink: str) -> bool:
    """Draws a block or braille character, and says whether the glyph was one."""
    if glyph in BLOCKS:
        left, top, right, bottom = BLOCKS[glyph]
        corner = (x + left * WIDTH // 8, y + top * HEIGHT // 8)
        pen.rectangle((corner, (x + right * WIDTH // 8 - 1, y + bottom * HEIGHT // 8 - 1)), ink)
    elif "\u2800" <= glyph <= "\u28ff":
        for bit, (across, down) in enumerate(BRAILLE_DOTS):
            if ord(glyph) >> bit & 1:
                dot_x, dot_y = x + across * WIDTH // 2 + 1, y + down * HEIGHT // 4 + 1
                pen.ellipse((dot_x, dot_y, dot_x + 3, dot_y + 3), ink)
    else:
        return False
    return True


def photograph(screen: pyte.Screen) -> Image.Image:
    size = (screen.columns * WIDTH + 2 * MARGIN, screen.lines * HEIGHT + 2 * MARGIN)
    image = Image.new("RGB", size, PAPER)
    pen = ImageDraw.Draw(image)
    fonts = [ImageFont.truetype(f"DejaVuSansMono{face}.ttf", 20) for face in ("", "-Bold")]
    for row in range(screen.lines):
        for column in range(screen.columns):
            cell = screen.buffer[row][column]
            x, y = MARGIN + column * WIDTH, MARGIN + row * HEIGHT
            ink = INK if cell.fg == "default" else f"#{cell.fg}"
            paper = PAPER if cell.bg == "default" else f"#{cell.bg}"
            if cell.reverse:
                ink, paper = paper, ink
            pen.rectangle((x, y, x + WIDTH - 1, y + HEIGHT - 1), paper)
            if not draw_glyph(pen, x, y, cell.data, ink):
                pen.text((x, y), cell.data, ink, fonts[cell.bold])
    return image


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for name, (columns, rows, keys) in PICTURES.items():
        picture = photograph(run(sys.argv[1], columns, rows, keys))
        small = picture.quantize(dither=Image.Dither.NONE)
        small.save(Path(__file__).with_name(f"{name}.png"), optimize=True)


if __name__ == "__main__":
    main()
