#!/usr/bin/env python3
"""Runs the real program in tmux and saves its screen as a picture.

apt-get install tmux fonts-dejavu-core fonts-noto-cjk; pip install pillow pyte
docs/screenshot.py docs/screenshot.png --until 'in 14 s' -- target/release/eewtui demo --timezone Asia/Tokyo
"""

import argparse
import os
import re
import subprocess
import sys
import time
from typing import NamedTuple

import pyte
from PIL import Image, ImageDraw, ImageFont
from pyte.screens import Char

CELL_WIDTH, CELL_HEIGHT, FONT_SIZE = 10, 20, 16
PATIENCE_SECONDS = 200
BRAILLE_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))


class Theme(NamedTuple):
    ink: str
    paper: str


def capture(command: list[str], columns: int, rows: int, until: str, keys: list[str]) -> pyte.Screen:
    def tmux(*arguments: str) -> str:
        server = ["tmux", "-u", "-f", os.devnull, "-L", f"screenshot-{os.getpid()}"]
        return subprocess.run([*server, *arguments], check=True, capture_output=True, text=True).stdout

    tmux("new-session", "-d", "-x", str(columns), "-y", str(rows), "env", "COLORTERM=truecolor", *command)
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not re.search(until, tmux("capture-pane", "-p")):
            if time.monotonic() > deadline:
                sys.exit(f"the screen never showed {until!r}")
            time.sleep(0.05)
        for key in keys:
            tmux("send-keys", key)
        time.sleep(0.2)
        screen = pyte.Screen(columns, rows)
        pyte.Stream(screen).feed(tmux("capture-pane", "-p", "-e", "-N").rstrip("\n").replace("\n", "\r\n"))
        return screen
    finally:
        tmux("kill-server")


def colours(cell: Char, theme: Theme) -> Theme:
    def colour(name: str, default: str) -> str:
        if re.fullmatch("[0-9a-f]{6}", name):
            return f"#{name}"
        names = {"default": default, "brown": "olive", "brightbrown": "yellow", "brightblack": "gray"}
        return names.get(name, name.removeprefix("bright"))

    ink, paper = colour(cell.fg, theme.ink), colour(cell.bg, theme.paper)
    return Theme(paper, ink) if cell.reverse else Theme(ink, paper)


def paint(screen: pyte.Screen, theme: Theme) -> Image.Image:
    plain, bold, wide = (
        ImageFont.truetype(name, FONT_SIZE)
        for name in ("DejaVuSansMono.ttf", "DejaVuSansMono-Bold.ttf", "NotoSansCJK-Regular.ttc")
    )
    image = Image.new("RGB", (screen.columns * CELL_WIDTH, screen.lines * CELL_HEIGHT), theme.paper)
    draw = ImageDraw.Draw(image)
    cells = [(x, y, screen.buffer[y][x]) for y in range(screen.lines) for x in range(screen.columns)]
    for x, y, cell in cells:
        left, top, (ink, paper) = x * CELL_WIDTH, y * CELL_HEIGHT, colours(cell, theme)
        fill = ink if cell.data == "█" else paper
        draw.rectangle((left, top, left + CELL_WIDTH - 1, top + CELL_HEIGHT - 1), fill)
    for x, y, cell in cells:
        left, top, ink = x * CELL_WIDTH, y * CELL_HEIGHT, colours(cell, theme).ink
        if "\u2800" <= cell.data <= "\u28ff":
            for bit, (across, down) in enumerate(BRAILLE_DOTS):
                if ord(cell.data) >> bit & 1:
                    dot_x, dot_y = left + 1 + across * 5, top + 1 + down * 5
                    draw.rectangle((dot_x, dot_y, dot_x + 2, dot_y + 2), ink)
        elif cell.data in ("▀", "▄"):
            half_top = top if cell.data == "▀" else top + CELL_HEIGHT // 2
            draw.rectangle((left, half_top, left + CELL_WIDTH - 1, half_top + CELL_HEIGHT // 2 - 1), ink)
        elif cell.data != "█":
            font = wide if cell.data >= "\u3000" else bold if cell.bold else plain
            draw.text((left, top + FONT_SIZE), cell.data, ink, font, anchor="ls")
    return image


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("picture")
    parser.add_argument("--until", required=True, help="a pattern to wait for on the screen")
    parser.add_argument("--size", default="120x36")
    parser.add_argument("--key", action="append", default=[], help="a key to press then, by its tmux name")
    parser.add_argument("--light", action="store_true", help="paint on a white background")
    parser.add_argument("command", nargs="+")
    options = parser.parse_args()
    columns, rows = map(int, options.size.split("x"))
    screen = capture(options.command, columns, rows, options.until, options.key)
    theme = Theme("#202020", "#ffffff") if options.light else Theme("#d8d8d8", "#14161a")
    paint(screen, theme).save(options.picture, optimize=True)


if __name__ == "__main__":
    main()
