"""Calendar weeks, as planners and ERP systems write them. They are ISO weeks, which start on Monday."""

import re
import unicodedata
from collections.abc import Collection
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

MONDAY, FRIDAY = 1, 5

_WEEKS_OVERDUE = 13
_OF_CALENDAR = r"kw|cw|ww|kalenderwoche|calendar ?week|cal\.? ?w(?:ee)?k|iso ?week"
_WORD = (
    rf"(?P<word>{_OF_CALENDAR}|weeks?|wk|wo|woche|w|semaine|semana|sem|sett|settimana|s|vecka|v|uge|uke|viikko"
    r"|vko|vk|tydzień|tydz|týden|kt|hét|hafta|неделя|нед|周|週|주차?)\.?(?: ?(?:no|nr|n°|#)\.?)?"
)
_YEAR, _NUMBER, _GAP = r"(?P<year>(?:19|20)\d\d|'?\d\d)", r"(?P<number>\d\d?)", r"[\s./,_-]"
_FORMS = [
    re.compile(form)
    for form in (
        rf"{_WORD}[\s:-]*{_NUMBER}(?:(?:{_GAP}+|\s+of\s+|\s*\(){_YEAR}\)?)?",
        rf"(?:{_YEAR}[年년]?{_GAP}*)?第?{_NUMBER}\.?\s*{_WORD}(?:{_GAP}+(?P<after>20\d\d))?",
        rf"{_YEAR}{_GAP}*{_WORD}[\s-]*{_NUMBER}(?:-?(?P<day>[1-7]))?",
        rf"{_WORD}\s*(?P<year>20\d\d){_GAP}*{_NUMBER}",
        rf"{_WORD}\s*(?P<year>[2-4]\d)(?P<number>\d\d)",
    )
]
_UNDER_A_WEEK_HEADER = [
    re.compile(form)
    for form in (
        rf"(?P<year>20\d\d){_GAP}?{_NUMBER}",
        rf"{_NUMBER}{_GAP}(?P<year>20\d\d)",
        rf"{_NUMBER}/(?P<year>[2-4]\d)",
        r"(?P<year>[2-4]\d)(?P<number>\d\d)",
        _NUMBER,
    )
]
_CALENDAR_HEADER = re.compile(rf"(?<![^\W\d])({_OF_CALENDAR})(?![^\W\d])", re.IGNORECASE)
_WEEK_HEADER = re.compile(
    r"week|\bwk\b|woche|semaine|semana|settimana|vecka|\bu[gk]e\b|viikko|tydzień|týden|[周週]", re.I
)


class Week(NamedTuple):
    """A week as it was written."""

    number: int
    year: int | None
    day: int | None
    is_of_calendar: bool
    """False where it might as well count the plan's own weeks, as `Week 3` might."""
    is_bare: bool

    def on(self, weekday: int, start: date) -> date | None:
        """A day of this week. Without a year, it is at most a quarter before `start`."""
        for year in [self.year] if self.year else range(start.year - 1, start.year + 2):
            with suppress(ValueError, OverflowError):
                day = date.fromisocalendar(year, self.number, self.day or weekday)
                if self.year or -_WEEKS_OVERDUE <= (day - start).days // 7 < 53 - _WEEKS_OVERDUE:
                    return day
        return None


def written_week(text: str, header: str = "") -> Week | None:
    """The week in `2027-W03`, `KW 3/27` or `Week 3` or, under a header that says week, in `03.2027`."""
    text = unicodedata.normalize("NFKC", text[:40]).casefold().strip()
    of_calendar = bool(_CALENDAR_HEADER.search(header))
    forms = _FORMS + _UNDER_A_WEEK_HEADER if names_weeks(header) else _FORMS
    for form in forms:
        if (match := form.fullmatch(text)) and 1 <= int(match["number"]) <= 53:
            found = match.groupdict()
            year = int((found.get("year") or found.get("after") or "0").lstrip("'"))
            of_calendar = of_calendar or bool(year or _CALENDAR_HEADER.fullmatch(found.get("word", "")))
            year += 2000 * (0 < year < 100)
            day = int(found.get("day") or 0)
            return Week(int(match["number"]), year or None, day or None, of_calendar, "word" not in found)
    return None


@lru_cache(maxsize=256)
def names_weeks(header: str) -> bool:
    """Whether a header says that its column holds weeks."""
    return bool(_CALENDAR_HEADER.search(header) or _WEEK_HEADER.search(header))


def week_of(start: date) -> int:
    """The calendar week of a plan's first working day."""
    return (start + timedelta(days=2 * (start.weekday() > 4))).isocalendar().week


def are_of_calendar(weeks: Collection[Week], start: date) -> bool:
    """Whether weeks that do not say so are the calendar's, or else count from the plan's start."""
    first, numbers = week_of(start), {week.number for week in weeks}
    if 1 in numbers and first > 1:
        # The calendar's week 1 comes after its weeks at the end of the year, with none in between.
        return (
            first > 26
            and max(numbers) >= first - 8
            and not any(first - 18 <= n < first - 13 for n in numbers)
        )
    reach = min(max(numbers) - min(numbers), 26) + 8
    ahead = [(week.number - first + 4) % 52 - 4 for week in weeks]
    return min(numbers) > _WEEKS_OVERDUE or 2 * sum(each <= reach for each in ahead) >= len(ahead)
