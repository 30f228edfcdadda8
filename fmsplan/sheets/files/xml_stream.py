"""XML as a stream of elements, read within the limits. Nothing is fetched, and no entity is expanded."""

import re
from collections.abc import Callable, Sequence
from typing import IO
from xml.parsers import expat

from fmsplan.sheets.files.grid import DAMAGED, TOO_LONG, Unreadable
from fmsplan.sheets.format.cell_text import LONGEST_TEXT

_CHUNK = 1 << 14
_LONGEST_TAG = 1 << 20
_LONGEST_STORED_TEXT = LONGEST_TEXT * len("_x000B_")


class Handler:
    """Takes an XML file's elements as they stream by. Tags come with their prefixes, if they have any."""

    text = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        pass

    def end(self, tag: str) -> None:
        pass

    def add_text(self, text: str) -> None:
        self.text += text


def parse(
    stream: IO[bytes],
    handler: Handler,
    enough: Callable[[], bool] = bool,
    skip: Sequence[re.Pattern[bytes]] = (),
) -> None:
    """Stream XML through the handler, to its end or until there is `enough`."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = handler.start
    parser.EndElementHandler = handler.end
    parser.CharacterDataHandler = handler.add_text
    parser.StartDoctypeDeclHandler = _refuse_entities
    fed = 0
    while chunk := stream.read(_CHUNK):
        for pattern in skip:
            chunk = pattern.sub(b"", chunk)
        parser.Parse(chunk)
        fed += len(chunk)
        if len(handler.text) > _LONGEST_STORED_TEXT or fed - parser.CurrentByteIndex > _LONGEST_TAG:
            raise Unreadable(TOO_LONG)
        if enough():
            return
    parser.Parse(b"", True)


def local(name: str) -> str:
    """A tag's or an attribute's name without its prefix."""
    return name.rpartition(":")[2]


def _refuse_entities(*_: object) -> None:
    raise Unreadable(DAMAGED)
