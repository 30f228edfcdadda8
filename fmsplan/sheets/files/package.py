"""The zip archive that .xlsx, .xlsb and .ods files are, and the XML in it, read within the limits."""

import posixpath
import re
from collections.abc import Callable, Sequence
from io import BytesIO
from typing import IO
from zipfile import ZipFile

from fmsplan.sheets.files.grid import Unreadable
from fmsplan.sheets.files.xml_stream import Handler, local, parse
from fmsplan.sheets.format import limits

PROTECTED = "the file is protected by a password. Open it, remove the password and save it again."

_MOST_SETTINGS = 500_000


class Package:
    def __init__(self, content: bytes) -> None:
        self._archive = ZipFile(BytesIO(content))
        self._members = {info.filename.replace("\\", "/").lower(): info for info in self._archive.infolist()}

    def __contains__(self, member: str) -> bool:
        return member.lower() in self._members

    def size(self, member: str) -> int:
        """The member's bytes once unpacked."""
        return self._members[member.lower()].file_size

    def open(self, member: str) -> IO[bytes]:
        # zipfile never unpacks more than the size that is declared here.
        info = self._members[member.lower()]
        if info.flag_bits & 1:
            raise Unreadable(PROTECTED)
        if info.file_size > limits.UNPACKED_BYTES:
            raise Unreadable(
                f"it unpacks to {-(-info.file_size // 2**20):,} MB, and the limit is "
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
        with self.open(member) as stream:
            parse(stream, handler, enough, skip)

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
