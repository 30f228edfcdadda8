"""A text file's bytes as characters."""

import codecs
import re
from itertools import islice

from fmsplan.sheets.files.grid import DAMAGED, Unreadable

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "gbk": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_MOST_STRAY_BYTES = 20
_BEYOND_ASCII = re.compile(
    rb"(?<![^\x00-\x1f,;\"])[^\x00-\x1f,;\"\x80-\xff]{0,80}[\x80-\xff][^\x00-\x1f,;\"]{0,80}"
)
# What Western text does not have: runs of accented letters, or signs inside a word.
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}|([\x81-\x9f][\x40-\xfc]){2}|[\x81\x8d\x8f\x90\x9d]")
_CENTRAL_EUROPEAN = re.compile(rb"[A-Za-z]{2}[\xa3\xa5\xaf\xb3\xb9\xbf\x9f]|[\xa3\xb3\xb9\xbf\x9f][a-z]{2}")


def decoded(content: bytes, encoding: str | None) -> tuple[str, str | None]:
    """The text, and a remark if its code page had to be guessed. Unicode wins over `encoding`."""
    if unicode := _unicode_form(content):
        try:
            return content.decode(unicode), None
        except UnicodeDecodeError as error:
            raise Unreadable(DAMAGED) from error
    try:
        return content.decode("utf-8"), None
    except UnicodeDecodeError:
        fields = [field[0] for field in islice(_BEYOND_ASCII.finditer(content), 2000)] or [content[:80]]
    if not encoding and (mended := _mostly_utf8(content)):
        return (
            mended,
            "the file is UTF-8, but for a few bytes that were read as Western European. Check its ids.",
        )
    guess = encoding or _code_page(b"\n".join(fields))
    try:
        text = content.decode(guess)
    except (UnicodeDecodeError, LookupError) as error:
        raise Unreadable(f'it cannot be read as {guess} text. Save it as "CSV UTF-8".') from error
    example = fields[0].decode(guess, "replace")[:40].strip()
    remark = (
        f'the file does not say its encoding, and was read as {CODE_PAGES.get(guess)} text. If "{example}" '
        'is spelled wrong, save it as "CSV UTF-8", or give the encoding (--encoding).'
    )
    return text, None if encoding else remark


def _unicode_form(content: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS.items() if content.startswith(mark)), None):
        return marked
    even, odd = content[:400:2], content[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > odd.count(0) else None


def _mostly_utf8(content: bytes) -> str | None:
    """The text of a UTF-8 file into which a little was pasted from a Western one."""
    text = content.decode("utf-8", "surrogateescape")
    strays = sum(1 for _ in islice(_STRAY_BYTE.finditer(text), _MOST_STRAY_BYTES + 1))
    if strays > min(_MOST_STRAY_BYTES, (len(content) - len(text)) // 3):
        return None
    return _STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text)


def _code_page(sample: bytes) -> str:
    if not _NOT_WESTERN.search(sample):
        return "cp1250" if _CENTRAL_EUROPEAN.search(sample) else "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(CODE_PAGES), threshold=1).best()
    return best.encoding if best else "cp1252"
