"""From times as people and programs write them to numbers that can be compared."""

import re
import warnings
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import NetworkError
from ..phrases import quoted
from ._job import Job
from .questions import Answer

_CLOCK = r"\d{1,2}:\d\d(:\d\d(\.\d+)?)?( ?[ap]m)?"
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DAY_AND_MONTH = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d\d)\b")
_DATE = (
    rf"\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d{{4}}-[01]\d|{_DAY_AND_MONTH.pattern}|"
    rf"(\w{{3}},? )?(\d\d?[ -]{_MONTH}[ -]|{_MONTH} (\d\d?,? )?)\d{{2,4}}"
)
_MOMENT = re.compile(rf"({_DATE})([T ,]+{_CLOCK}.{{0,12}})?|{_CLOCK}", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|-?inf(inity)?", re.IGNORECASE)
# Numbers from here up count seconds since 1970, or thousandths of them.
_SECONDS, _MILLISECONDS = 1e8, 1e11
# About the year 2250, in seconds. Numbers beyond it count from some other start.
_FAR_FUTURE = 8.8e9


def is_moment(text: str) -> bool:
    """Whether this is written like a date or a time of day."""
    return bool(_MOMENT.fullmatch(text))


class Timeline:
    """The times of one file as numbers, NaN where blank, and the bounds of a period likewise."""

    def __init__(self, texts: list[str], job: Job) -> None:
        filled = [text for text in texts if text]
        self.example = filled[0] if filled else ""
        self.is_numeric = all(map(_NUMBER.fullmatch, filled))
        self.day_first = job.options.day_first
        if self.is_numeric:
            self.times = np.array([float(text or "nan") for text in texts])
            return
        if self.day_first is None:
            self.day_first = _is_day_first(filled, job)
        self.times = self._seconds(texts)
        for text, time in zip(texts, self.times, strict=True):
            if text and np.isnan(time):
                raise NetworkError(
                    f"The time {quoted(text)} cannot be read. Write times like 2024-03-31 or "
                    "2024-03-31 14:05, or choose no period."
                )

    @property
    def is_clock(self) -> bool:
        """Whether they are times of day, without a date."""
        return bool(re.fullmatch(_CLOCK, self.example, re.IGNORECASE))

    @property
    def per_second(self) -> int | None:
        """How many of the times' units make a second; None if they are no dates."""
        if not self.is_numeric:
            return 1
        latest = self.times[np.isfinite(self.times)].max(initial=0)
        scale = 1000 if latest > _MILLISECONDS else 1
        return scale if _SECONDS <= latest / scale < _FAR_FUTURE else None

    def bound(self, value: Any, *, is_end: bool) -> float:
        """A start or an end; a day, month or year counts whole, and None leaves that side open."""
        text = "" if value is None else str(value).strip()
        if not text:
            return np.inf if is_end else -np.inf
        if self.is_numeric and _NUMBER.fullmatch(text):
            return float(text)
        seconds = float(self._seconds([text])[0])
        is_clock, scale = bool(re.fullmatch(_CLOCK, text, re.IGNORECASE)), self.per_second
        if np.isnan(seconds) or is_clock != self.is_clock or scale is None:
            raise NetworkError(
                f"{quoted(text)} is no time like those in the file, such as "
                f"{quoted(self.example)}. Write the period in the same way."
            )
        if is_end and ":" not in text:
            unit: Any = {4: "Y", 7: "M"}.get(len(text), "D")
            following = np.datetime64(int(seconds), "s").astype(f"datetime64[{unit}]") + 1
            seconds = float(following.astype("datetime64[s]").astype(np.int64)) - 1e-3
        return scale * seconds

    def _seconds(self, texts: list[str]) -> Floats:
        import pandas as pd

        def year_first(date: re.Match[str]) -> str:
            day, month = (date[1], date[2]) if self.day_first else (date[2], date[1])
            century = "" if len(date[3]) == 4 else "19" if date[3] > "68" else "20"
            return f"{century}{date[3]}-{month:0>2}-{day:0>2}"

        spelt = pd.Series(texts, dtype=object).map(
            lambda text: (
                _DAY_AND_MONTH.sub(year_first, text) if _DAY_AND_MONTH.match(text) else text
            )
        )
        # Times count as they are written, so that a day ends at the writer's midnight.
        spelt = spelt.str.replace(
            r"(:\d\d(?:\.\d+)?(?: ?[AaPp][Mm])?) ?(?:Z|[A-Z]{3,4}|(?:GMT|UTC)?[-+][\d:]+)$",
            r"\1",
            regex=True,
        )
        times = pd.to_datetime(spelt, format="ISO8601", errors="coerce", utc=True)
        if times.isna().sum() > texts.count(""):
            with warnings.catch_warnings(action="ignore"):
                times = pd.to_datetime(spelt, format="mixed", errors="coerce", utc=True)
        return (times - pd.Timestamp(0, unit="s", tz="UTC")).dt.total_seconds().to_numpy()


def _is_day_first(texts: list[str], job: Job) -> bool:
    dates = list(filter(None, map(_DAY_AND_MONTH.match, texts)))
    if any(int(date[1]) > 12 or "." in date[0] for date in dates):
        return True
    if not dates or any(int(date[2]) > 12 for date in dates):
        return False
    raise job.refusal(
        f"The date {quoted(dates[0][0])} could start with the day or with the month. "
        "Say which (day_first=True or False).",
        Answer("The day comes first", {"day_first": True}),
        Answer("The month comes first", {"day_first": False}),
    )
