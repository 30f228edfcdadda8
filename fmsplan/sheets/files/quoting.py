"""Splitting a text export into rows and fields, when its quotes may not be the quotes of CSV.

Many exports quote nothing, so a `"` may be an inch mark, a ditto mark or a slip. The table's width tells.
"""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from fmsplan.sheets.files.grid import TOP_ROWS, Unreadable

SAMPLE = 1 << 16
"""The characters at a file's start from which its form is judged."""

_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|\Z)")
_LONGEST_LINE = 1_000_000
_LONGEST_LOOSE_TEXT = 2_000
_MOST_READINGS = 32
_MOST_QUOTES = 200
_ESCAPE = re.compile(r'\\(["\\])|"(")')


def first_records(text: str, separator: str) -> list[list[str]]:
    """The first rows of several fields, by the rules of CSV."""
    lines = (line[0] for line in _LINE.finditer(text[:SAMPLE]))
    records: list[list[str]] = []
    with suppress(csv.Error):
        rows = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
        records.extend(row for row in islice(rows, TOP_ROWS) if len(row) > 1)
    return records


class Splitter:
    """Gives a text's records, and notes the rows whose quotes were doubtful."""

    def __init__(self, text: str, separator: str) -> None:
        self._text, self._separator = text, separator
        self.strays: list[int] = []
        """Rows in which a quote opens a field, and was read as an ordinary character."""
        self.swallowing: list[int] = []
        """Rows with a quoted field that holds lines shaped like rows."""
        records = first_records(text, separator)
        widths = [len(record) for record in records] or [1]
        usual = max(Counter(widths).items(), key=lambda item: (item[1] * item[0], item[0]))[0]
        self._width = next(width for width in widths if width >= usual)
        below = records[widths.index(self._width) :]
        self._is_ragged = sum(self._width / 2 < len(record) < self._width for record in below) > 1
        self._quotes_separators = any(len(r) == self._width and separator in "".join(r) for r in below)
        self._has_backslashes = '\\"' in text
        mark, space = re.escape(separator), "" if separator == " " else " *+"
        bare, ends = rf'{space}(?!")([^{mark}\r\n]*)', rf"{space}(?={mark}|[\r\n]|\Z)"
        self._strict = re.compile(rf'{space}"((?:[^"]++|"")*+)"{ends}|{bare}')
        self._escaped = re.compile(rf'{space}"((?:[^"\\]++|\\.|"")*+)"{ends}|{bare}', re.S)
        self._loose = re.compile(rf'{space}"(.{{0,{_LONGEST_LOOSE_TEXT}}}?)"{ends}|{bare}', re.S)

    def __iter__(self) -> Iterator[list[str]]:
        text, position, row = self._text, 0, 0
        while position < len(text):
            line = self._line_at(position)
            row += 1
            if '"' not in line[1]:
                record, position = line[1].split(self._separator), line.end()
            elif (record := self._on_one_line(line[1], row)) is not None:
                position = line.end()
            else:
                record, position = self._on_several_lines(position, row) or self._as_typed(line, row)
            yield record

    def _line_at(self, position: int) -> re.Match[str]:
        line = _LINE.match(self._text, position)
        if not line or line.end() - position > _LONGEST_LINE:
            raise Unreadable(f"a line has more than {_LONGEST_LINE:,} characters, so this is not a table.")
        return line

    def _on_one_line(self, line: str, row: int) -> list[str] | None:
        """The line's fields if its quotes pair up."""
        forms = (self._strict, self._escaped) if '\\"' in line else (self._strict,)
        readings = [found[0] for form in forms if (found := self._fields(form, line, 0))]
        if fitting := [fields for fields in readings if len(fields) == self._width]:
            return fitting[0]
        if not readings:
            return None
        separator, plain = self._separator, line.split(self._separator)
        if len(plain) > len(readings[0]) and self._fits(plain):
            are_dittos = all(field.strip() == '"' for field in plain if '"' in field)
            quotes_nothing = separator == "\t" or (
                separator != "," and not (self._quotes_separators or self._is_ragged)
            )
            if are_dittos or quotes_nothing:
                self.strays += [] if are_dittos else [row]
                return plain
        if len(readings[0]) < self._width and (dittos := self._beside_dittos(line)):
            return dittos
        return readings[-1] if len(readings[0]) > self._width else readings[0]

    def _beside_dittos(self, line: str) -> list[str] | None:
        fitting = (fields for fields in self._readings(line) if len(fields) == self._width)
        return next((f for f in fitting if all(each == '"' for each in f if '"' in each)), None)

    def _on_several_lines(self, start: int, row: int) -> tuple[list[str], int] | None:
        """The record that starts here and where it ends, unless its quotes only swallow the next rows."""
        forms = (self._strict, self._escaped) if self._has_backslashes else (self._strict,)
        for form in (*forms, self._loose):
            found = self._fields(form, self._text, start)
            if not found or (form is self._loose and len(found[0]) != self._width):
                continue
            fields, end = found
            lines = [line for line in re.split(r"[\r\n]+", self._text[start:end]) if line.strip()]
            if len(lines) < 2:
                continue
            hidden = [self._separators_in(field) for field in fields if "\n" in field or "\r" in field]
            if 2 * sum(map(sum, hidden)) >= self._width - 1 > 0:
                like_rows = [self._is_like_a_row(line) for line in lines]
                if like_rows[0] and like_rows[-1] and 2 * sum(like_rows) > len(lines):
                    return None
                if form is self._loose:
                    continue
                if max(map(max, hidden)) >= max(self._width - 2, 2) or sum(like_rows) > 1:
                    self.swallowing.append(row)
            return fields, self._line_at(end).end()
        return None

    def _as_typed(self, line: re.Match[str], row: int) -> tuple[list[str], int]:
        """The fields of a line whose quotes do not pair up."""
        readings = list(self._readings(line[1]))
        fitting = [f for f in readings if len(f) == self._width] or list(filter(self._fits, readings))
        fields = (fitting or readings)[0]
        if any(field[:1] == '"' and field.count('"') == 1 and field.strip() != '"' for field in fields):
            is_cut_off = line.end(1) == len(self._text) and self._quotes_separators
            is_remark = len(fields) <= max(self._width / 2, 1)
            if is_cut_off or not (fitting or is_remark):
                raise Unreadable(
                    f'a quote (") in row {row} is never closed. '
                    "Remove it or, if the file is cut off, save it again."
                )
            self.strays.append(row)
        return fields, line.end()

    def _fields(self, form: re.Pattern[str], text: str, position: int) -> tuple[list[str], int] | None:
        fields = []
        while found := form.match(text, position):
            if found[1] is None:
                fields.append(found[2].replace('\\"', '"') if self._has_backslashes else found[2])
            else:
                is_escaped = form is self._escaped
                fields.append(_ESCAPE.sub(r"\1\2", found[1]) if is_escaped else found[1].replace('""', '"'))
            position = found.end() + 1
            if text[position - 1 : position] != self._separator:
                return fields, position - 1
        return None

    def _readings(self, line: str) -> Iterator[list[str]]:
        """The ways to read a line, if each quote that opens a field may be an ordinary character."""
        pieces = line.split(self._separator)
        closing = [at for at, piece in enumerate(pieces) if piece.rstrip(" ").endswith('"')]
        waiting: list[tuple[list[str], int]] = [([], 0)]
        for _ in range(_MOST_READINGS):
            if not waiting:
                return
            fields, at = waiting.pop()
            while at < len(pieces):
                piece, end = pieces[at].lstrip(" "), None
                if piece[:1] == '"' and len(closing) < _MOST_QUOTES:
                    end = next((i for i in closing if i >= at + (piece.rstrip(" ") == '"')), None)
                if end is not None:
                    waiting += [([*fields, piece], at + 1)] if end > at else []
                    quoted = self._separator.join(pieces[at : end + 1]).strip(" ")
                    piece, at = quoted[1:-1].replace('""', '"'), end
                fields.append(piece)
                at += 1
            yield fields

    def _fits(self, fields: list[str]) -> bool:
        """Whether there are as many fields as rows have. Some exports leave out the empty ones at the end."""
        may_be_short = self._is_ragged or self._separator == "\t"
        return len(fields) == self._width or (may_be_short and self._width / 2 < len(fields) < self._width)

    def _is_like_a_row(self, line: str) -> bool:
        return any(map(self._fits, self._readings(line)))

    def _separators_in(self, field: str) -> list[int]:
        """How many each line of a field has. A comma before a space belongs to a sentence or a list."""
        return [line.replace(", ", "").count(self._separator) for line in field.splitlines()]
