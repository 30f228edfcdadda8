"""The zip archive that .xlsx, .xlsb and .ods files are, and the XML in it, read within the limits."""

import posixpath
import re
from collections.abc import Callable, Sequence
from io import BytesIO
from typing import IO
from xml.parsers import expat
from zipfile import ZipFile

from fmsplan.sheets.files.grid import DAMAGED, Unreadable
from fmsplan.sheets.format import limits
from fmsplan.sheets.format.cell_text import LONGEST_TEXT

PROTECTED = "the file is protected by a password. Open it, remove the password and save it again."

_CHUNK = 1 << 14
_LONGEST_TAG = 1 << 20
_LONGEST_STORED_TEXT = LONGEST_TEXT * len("_x000B_")
_MOST_SETTINGS = 500_000


class Handler:
    """Takes an XML file's elements as they stream by. Tags come with their prefixes, if they have any."""

    text = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        pass

    def end(self, tag: str) -> None:
        pass

    def add_text(self, text: str) -> None:
        self.text += text


class Package:
    def __init__(self, content: bytes) -> None:
        self._archive = ZipFile(BytesIO(content))
        self._members = {info.filename.replace("\\", "/").lower(): info for info in self._archive.infolist()}

    def __contains__(self, member: str) -> bool:
        return member.lower() in self._members

    def open(self, member: str) -> IO[bytes]:
        # zipfile never unpacks more than the size that is declared here.
        info = self._members[member.lower()]
        if info.flag_bits & 1:
            raise Unreadable(PROTECTED)
        if info.file_size > limits.UNPACKED_BYTES:
            raise Unreadable(
                f"it unpacks to {info.file_size // 2**20:,} MB, and the limit is "
                f"{limits.UNPACKED_BYTES // 2**20} MB. Copy the filled cells into a new workbook."
            )
        return self._archive.open(info)

    def parse(
        self,
        member: str,
        handler: Handler,
        enough: Callable[[], bool] = bool,
        skip: Sequence[re.Pattern[bytes]] = (),
    ) -> None:
        """Stream a member through the handler, to its end or until there is `enough`."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = handler.start
        parser.EndElementHandler = handler.end
        parser.CharacterDataHandler = handler.add_text
        parser.StartDoctypeDeclHandler = _refuse_entities
        fed = 0
        with self.open(member) as stream:
            while chunk := stream.read(_CHUNK):
                for pattern in skip:
                    chunk = pattern.sub(b"", chunk)
                parser.Parse(chunk)
                fed += len(chunk)
                if len(handler.text) > _LONGEST_STORED_TEXT or fed - parser.CurrentByteIndex > _LONGEST_TAG:
                    raise Unreadable(
                        f"a cell holds more than the {LONGEST_TEXT:,} characters that Excel allows."
                    )
                if enough():
                    return
        parser.Parse(b"", True)

    def elements(self, member: str) -> list[tuple[str, dict[str, str]]]:
        """A small member's tags and attributes in order, without prefixes. End tags come as `/name`."""
        found: list[tuple[str, dict[str, str]]] = []

        class Lister(Handler):
            def start(self, tag: str, attributes: dict[str, str]) -> None:
                self.text = ""
                found.append((local(tag), {local(name): value for name, value in attributes.items()}))

            def end(self, tag: str) -> None:
                found.append(("/" + local(tag), {}))

        if member in self:
            self.parse(member, Lister(), lambda: len(found) > _MOST_SETTINGS)
        if len(found) > _MOST_SETTINGS:
            raise Unreadable("it has too many styles or names. Copy the filled cells into a new workbook.")
        return found

    def links(self, member: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each member that this one refers to, by id."""
        folder, name = posixpath.split(member)
        return {
            link["Id"]: (
                link["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
            )
            for tag, link in self.elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        }


def local(name: str) -> str:
    return name.rpartition(":")[2]


def _refuse_entities(*_: object) -> None:
    raise Unreadable(DAMAGED)
