"""Times in a contact log, and the periods that cut it into layers."""

import re
import warnings
from collections.abc import Callable
from datetime import datetime, timedelta

import numpy as np
import pandas as pd

from privnet_core.support.errors import FormatError, SettingError
from privnet_tools.formats.common import Report, quoted
from privnet_tools.formats.common.cells import thousands_doubts, to_numbers

_DATE = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|\d\d?[- ][a-z]{3}[- ]\d+"
)
_ZONE = r"(?<=[\dm]) ?(z|(utc|gmt)([-+][\d:]+)?|[-+]\d\d:?\d\d|[a-z]{1,3}[sde]t)$"
DATE = re.compile(_DATE, re.I)
CLOCK = re.compile(rf"(({_DATE})[ T,]+)?\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?({_ZONE})?", re.I)
_PACKED = re.compile(r"(19|20)\d\d(0\d|1[0-2])[0-3]\d(\d{4}|\d{6})?")  # 20260316, and any time
FIRST_UNIX_TIME = 1e8  # This is in 1973. Smaller numbers count from the start of the recording.

_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400, "week": 604_800}
_CALENDAR = {"week": "W", "month": "M", "year": "Y"}


def period_names(
    name: str, place: Callable[[int], str], cells: np.ndarray, period: str | float, report: Report
) -> tuple[np.ndarray, list[str]]:
    """The period of each time, and the periods that occur, earliest first."""
    count, unit = _parsed(period)
    codes, distinct = pd.factorize(cells)
    numbers, is_text = to_numbers(distinct)
    is_numeric = is_text.sum() * 2 < len(distinct) and not all(map(_PACKED.fullmatch, distinct))
    is_dated = not is_numeric or (bool(unit) and (numbers > FIRST_UNIX_TIME).any())
    if is_dated:
        moments = _unix_times(numbers) if is_numeric else _dates(name, distinct, report)
    is_unknown = moments.isna() if is_dated else ~np.isfinite(numbers)
    if is_unknown.any():
        row = int(is_unknown[codes].argmax())
        raise FormatError(
            f"{place(row)}: {quoted([cells[row]])} is not a time like the others. "
            "Correct it, or choose another time column (`time=`)."
        )
    doubts = list(thousands_doubts(name, "times", distinct, ",.")) if is_numeric else []
    if is_dated:
        starts, names = _calendar_periods(moments, count, unit or "second")
        if not any(map(DATE.match, distinct[:9])) and is_text.any() and not is_numeric:
            names = [text.partition(" ")[2] or "day 1" for text in names]
        assumed = "Unix times were cut in UTC." if is_numeric else ""
    elif unit and unit not in _SECONDS:
        raise SettingError(f"{name} has no dates, so no {unit}s. Give days, such as 30d.")
    else:
        starts = numbers // (count * _SECONDS.get(unit, 1))
        names = [f"{unit if unit and count == 1 else 'period'} {n + 1:.0f}" for n in starts]
        assumed = "Its times were taken as seconds from the start of day 1." if unit else ""
    in_order = list(dict.fromkeys(names[i] for i in np.argsort(starts, kind="stable")))
    if len(in_order) == 1 < len(distinct) and not is_dated and not doubts:
        doubts.append(
            f"{name}: all times, up to {quoted([distinct[numbers.argmax()]])}, fall in one period. "
            "If they do not count seconds, give the period as a number in their unit (`period=`)."
        )
    report.doubts += doubts
    report.notes.append(f"{name} was cut into {len(in_order):,} period(s). {assumed}".strip())
    return np.array(names, dtype=object)[codes], in_order


def period_seconds(period: str | float) -> float:
    """A period's length, with a month or a year as at least a week. 0 for a bare number."""
    count, unit = _parsed(period)
    return count * _SECONDS.get(unit, _SECONDS["week"]) if unit else 0


def serial_date(cell: str) -> str:
    """A spreadsheet's count of days as a date, or a fraction alone as a time of day."""
    days = to_numbers(np.array([cell], dtype=object))[0][0]
    if not 0 <= days < 100_000:
        return cell
    moment = datetime(1899, 12, 30) + timedelta(seconds=round(days * 86_400))
    return f"{moment:%H:%M:%S}" if days < 1 else str(moment).removesuffix(" 00:00:00")


def _parsed(period: str | float) -> tuple[float, str]:
    """A count and a unit: "15min" is 15 minutes. A bare number is in the log's own unit."""
    match = re.fullmatch(r"(\d{1,12}(?:\.\d+)?)? *([a-z]*)", str(period).strip().lower())
    if match and (count := float(match[1] or bool(match[2]))) >= 0.001:
        start = match[2].removesuffix("s") or match[2]
        unit = next((u for u in (*_SECONDS, *_CALENDAR) if start and u.startswith(start)), "")
        if (unit or not start) and (count == 1 or unit in ("", *_SECONDS)):
            return count, unit
    raise SettingError(
        f'The period is "{period}". Give hour, day, week, month or year, a length such as 15min '
        "or 2d, or a number in the time column's own unit."
    )


def _unix_times(numbers: np.ndarray) -> pd.DatetimeIndex:
    seconds = np.where(np.isfinite(numbers), numbers, np.nan)
    while np.nanmax(seconds, initial=0) > 1e11:  # milliseconds, or finer
        seconds = seconds / 1000
    return pd.to_datetime(np.where(abs(seconds) < 9e9, seconds, np.nan), unit="s")


def _dates(name: str, cells: np.ndarray, report: Report) -> pd.DatetimeIndex:
    """The dates in local time, ignoring zones, so that a day is the day that the people lived."""
    texts = [re.sub(rf"(?i)(:\d\d([.,]\d+)?( ?[ap]m)?){_ZONE}", r"\1", cell) for cell in cells]
    parts = [re.match(r"(\d\d?)[-/.](\d\d?)[-/.]", text) for text in texts]

    def read(day_first: bool) -> pd.DatetimeIndex:
        with warnings.catch_warnings(action="ignore"):
            moments = pd.to_datetime(
                texts, format="mixed", dayfirst=day_first, errors="coerce", utc=True
            )
        return moments.tz_localize(None)

    if not any(parts):
        return read(False)
    first, second = np.array([part.groups() for part in parts if part], dtype=int).T
    if max(first.max(), second.max()) > 12 or (first == second).all():
        return read(first.max() > 12)
    # Days in a row are likelier than one day of each month, so take the shorter span.
    day_first = np.ptp(first * 31 + second) >= np.ptp(second * 31 + first)
    report.doubts.append(
        f"{name}: dates such as {quoted(cells[:1])} could have the day or the month first, and "
        f"were read with the {'day' if day_first else 'month'} first. If that is wrong, save them "
        "as year-month-day."
    )
    return read(day_first)


def _calendar_periods(
    moments: pd.DatetimeIndex, count: float, unit: str
) -> tuple[np.ndarray, list[str]]:
    if count == 1 and unit in _CALENDAR:
        starts = moments.to_period(_CALENDAR[unit]).start_time
        form = {"week": "week of %Y-%m-%d", "month": "%Y-%m", "year": "%Y"}[unit]
    else:
        seconds = min(count * _SECONDS[unit], 5e9)
        midnight, length = moments.min().normalize(), pd.Timedelta(seconds=seconds)
        starts = midnight + (moments - midnight) // length * length
        form = "%Y-%m-%d" + " %H:%M" * bool(seconds % 86_400) + ":%S" * bool(seconds % 60)
    codes, distinct = pd.factorize(starts)
    return starts.to_numpy(), np.array(distinct.strftime(form))[codes].tolist()
