"""The day from which the renewal sources' chances are counted. It never follows from the clock."""

from datetime import date, datetime, timedelta

from taishin.core.notes import Note, Text
from taishin.study.seismicity import SeismicitySettings

# Where neither the study nor a snapshot gives a date.
UNDATED = date(2026, 1, 1)
_LONGEST_LAG_DAYS = 366


def start_date(settings: SeismicitySettings, snapshot_day: date | None = None) -> date:
    """The study's own date; or else the snapshot's, but after every earthquake that it confirms.

    The Snakefile writes this into the study, so a job gets the same without the snapshot.
    """
    if settings.start_date:
        return settings.start_date
    resets = (day_after(answer.time) for answer in settings.own_earthquakes if answer.own)
    return max([snapshot_day or UNDATED, *resets])


def day_after(time: datetime) -> date:
    """The first day that starts after a time."""
    return time.date() + timedelta(days=1)


def lag_notes(start: date, later: date, what: Text) -> list[Note]:
    """The warning for a start date that is over a year before the `later` day, which is `what`."""
    days = (later - start).days
    text = Text(
        f"The start date, {start}, is {days / 365.25:.1f} years before {what.en}. A renewal "
        "source grows more likely to break as time passes, so the hazard of a structure built now "
        "may be higher. Set seismicity.start_date, or leave it out and update the catalogue.",
        f"起算日 {start} は{what.ja}より {days / 365.25:.1f} 年前である。更新過程の震源の発生確率は"
        "時間とともに高まるため、これから造る構造物のハザードはより大きい可能性がある。"
        "seismicity.start_date を改めるか、省略してカタログを更新すること。",
    )
    return [Note("warning", "start_date_lags", text)] if days > _LONGEST_LAG_DAYS else []


def lag_behind_today(start: date) -> list[str]:
    """That warning by the machine's clock, which is for the screen and never for a result."""
    return [note.text.en for note in lag_notes(start, date.today(), Text("today", "今日"))]
