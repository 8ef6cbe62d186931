"""What the scripts that write the tables of places share."""

from dataclasses import dataclass, field
from pathlib import Path

from opencc import OpenCC  # type: ignore[import-untyped]

HERE = Path(__file__).resolve().parent
COLUMNS = "# code\tja\ten\tzh\tzh-TW\tparent\tlat\tlon\tshort names\tother names\n"
TO_TRADITIONAL, TO_SIMPLIFIED = OpenCC("s2tw"), OpenCC("tw2s")
# In the names of places these are traditional characters too.
UNCHANGED = "里台范于余郁朴岳咸曲斗谷松岩"


@dataclass
class Row:
    code: str
    ja: str = ""
    en: str = ""
    zh: str = ""
    zh_tw: str = ""
    parent: str = ""
    lat: str = ""
    lon: str = ""
    short: list[str] = field(default_factory=list)
    other: list[str] = field(default_factory=list)

    @classmethod
    def parse(cls, line: str) -> "Row":
        code, ja, en, zh, zh_tw, parent, lat, lon, short, other = (line.split("\t") + [""] * 9)[:10]
        return cls(code, ja, en, zh, zh_tw, parent, lat, lon, short.split(), other.split())

    def line(self) -> str:
        zh_tw = "" if self.zh_tw == self.zh else self.zh_tw
        lists = (" ".join(dict.fromkeys(names)) for names in (self.short, self.other))
        fields = self.code, self.ja, self.en, self.zh, zh_tw, self.parent, self.lat, self.lon, *lists
        return "\t".join(fields).rstrip("\t") + "\n"


def read(name: str) -> tuple[str, list[Row]]:
    """A table's first line, which names its source, and its rows."""
    source, _, *lines = (HERE / name).read_text().splitlines()
    return source, [Row.parse(line) for line in lines]


def write(name: str, source: str, rows: list[Row]) -> None:
    (HERE / name).write_text(f"{source}\n{COLUMNS}" + "".join(row.line() for row in rows))


def simplified(name: str) -> str:
    return str(TO_SIMPLIFIED.convert(name))


def traditional(name: str) -> str:
    converted = TO_TRADITIONAL.convert(name)
    return "".join(own if own in UNCHANGED else new for own, new in zip(name, converted, strict=True))
