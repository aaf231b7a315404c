"""A whole catalogue from an FDSN event service.

Everything is fetched every time. Asking only for what was updated would miss the events that a
revision has moved out of the query, and not every service can list its deletions.
"""

import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from urllib.parse import parse_qsl, urlencode, urlsplit, urlunsplit

import numpy as np

from taishin.catalog.events import join
from taishin.catalog.match import repeats
from taishin.catalog.times import Times
from taishin.catalog.write import write_csv
from taishin.core.errors import InputError
from taishin.study.catalog import ServiceSettings
from taishin.update.replies import MOST_IMPOSSIBLE, Reply, read_reply
from taishin.update.web import (
    TOO_OFTEN,
    Client,
    OverloadError,
    PassingError,
    RefusedError,
    ServiceError,
)

_SECOND = timedelta(seconds=1)
# `limit` truncates replies and counts without a word, so it is never sent.
_OURS = {"limit", "offset", "format", "orderby", "nodata", "starttime", "start", "endtime", "end"}
# A service that cannot deliver a month is down, and is retried instead of being asked for less.
_SHORTEST_S = 31 * 86400
_SUCCESSES_TO_DOUBLE = 4
_FAILED_COUNTS = 3
_IMPOSSIBLE_SHARE = 0.05
_TOO_MANY = re.compile(
    r"exceeds search limit|too (many (events|results|rows)|large|much data)", re.I
)


class _TooManyError(Exception):
    """The period holds more events than one reply may."""


@dataclass(frozen=True)
class _Window:
    """A box that does not cross the date line, and a period with both of its ends."""

    bounds: tuple[float, float, float, float]
    start: datetime
    end: datetime

    @property
    def seconds(self) -> int:
        return (self.end - self.start) // _SECOND

    def between(self, start: datetime, end: datetime) -> "_Window":
        return _Window(self.bounds, start, end)


@dataclass(frozen=True)
class Download:
    """The events as CSV, the times of the usable ones, and the impossible rows that were sent."""

    data: bytes
    times: Times
    impossible: tuple[str, ...]


def download(url: str, settings: ServiceSettings, end: datetime, client: Client) -> Download:
    """Every event up to `end` (UTC), in a form that is the same whenever the events are."""
    start = datetime.combine(settings.start, datetime.min.time())
    if start >= end:
        raise InputError("is not in the past", key="catalog.service.start")
    service = _Service(url, settings, client)
    try:
        whole = [
            reply.within(start, end)
            for bounds in _boxes(settings.bounds)
            for reply in service.fetch(_Window(bounds, start, end))
        ]
    except ServiceError as error:
        raise ServiceError(f"{url}: {error}; no snapshot was made") from error
    replies = [reply.events for reply in whole]
    impossible = tuple(sorted({row for reply in whole for row in reply.impossible}))
    events = join(replies)
    # An event on the edge of two windows comes twice, and the later answer stands.
    order = np.repeat(np.arange(len(replies)), [len(reply) for reply in replies])
    events = events[~repeats(events, order.astype(object)) & (events.reason != "duplicate")]
    if len(impossible) > max(1, _IMPOSSIBLE_SHARE * len(events)):
        raise ServiceError(
            f"{url}: {len(impossible):,} of its rows are impossible, which is too many to set "
            f"aside, such as {impossible[0]}; no snapshot was made"
        )
    if not events.usable.any():
        raise ServiceError(
            f"{url}: the service has no earthquakes for this area, period and magnitude, which is "
            "not taken to mean that there were none; no snapshot was made"
        )
    events = events[np.lexsort((events.event_id.astype(str), events.time))]
    text = io.StringIO()
    write_csv(
        events,
        text,
        event_type=np.where(
            events.reason == "not_earthquake", events.detail, "earthquake"
        ).tolist(),
        status=np.where(events.reason == "deleted", "deleted", "").tolist(),
    )
    return Download(text.getvalue().encode(), events.time[events.usable], impossible)


def _boxes(bounds: tuple[float, float, float, float]) -> list[tuple[float, float, float, float]]:
    west, south, east, north = bounds
    width = east - west + 360 * (east < west)
    west -= 360 * (west >= 180)
    if west + width <= 180:
        return [(west, south, west + width, north)]
    return [(west, south, 180, north), (-180, south, west + width - 360, north)]


class _Service:
    """What has been learnt of a service: whether it counts, its formats, and what overloads it."""

    def __init__(self, url: str, settings: ServiceSettings, client: Client) -> None:
        self.address, self.settings, self.client = urlsplit(url), settings, client
        self.failed_counts = 0
        # CSV names the kind of event, as QuakeML does at many times the size; text may not.
        self.formats = [settings.format] if settings.format else ["csv", "xml", "text"]
        self.longest_s, self.successes = math.inf, 0

    def fetch(self, window: _Window) -> Iterator[Reply]:
        """The window's events, halving its period until each part can be had in a reply."""
        if (reply := self._in_one(window)) is not None:
            self.client.say(f"{window.start.date()} to {window.end.date()}: {reply.count:,} events")
            yield reply
            return
        if not (half := window.seconds // 2):
            raise ServiceError(f"one second at {window.start} holds too many events")
        yield from self.fetch(window.between(window.start, window.start + half * _SECOND))
        yield from self.fetch(window.between(window.start + half * _SECOND, window.end))

    def _in_one(self, window: _Window) -> Reply | None:
        """None if the window must be halved. A length that failed is avoided for a while."""
        if window.seconds > self.longest_s:
            return None
        try:
            reply = self.client.persist(partial(self._whole, window), window.seconds > _SHORTEST_S)
        except _TooManyError:
            return None
        except OverloadError:
            self.longest_s, self.successes = 0.75 * window.seconds, 0
            return None
        self.successes += 1
        if self.successes % _SUCCESSES_TO_DOUBLE == 0:
            self.longest_s *= 2
        return reply

    def _whole(self, window: _Window) -> Reply:
        """One try. The count is taken afresh, since events arrive between the two requests."""
        expected = self._count(window)
        if expected is None:
            return self._uncounted(window)
        if expected > self.settings.max_events:
            raise _TooManyError
        reply = self._query(window) if expected else read_reply(b"")
        if reply.count != expected:
            raise PassingError(f"the service counted {expected:,} events but sent {reply.count:,}")
        return reply

    def _uncounted(self, window: _Window) -> Reply:
        """With no count to check, make sure that nothing lies before or after what arrived."""
        reply = self._query(window)
        times = reply.within(window.start, window.end).events.time
        times = times[~np.isnat(times)].astype("datetime64[s]")
        if len(times):
            first, last = times.min().item(), times.max().item()
            for start, end in ((window.start, first), (last, window.end)):
                beyond = self._query(window.between(start, end)) if start < end else reply
                if not set(beyond.events.event_id) <= set(reply.events.event_id):
                    raise _TooManyError
        return reply

    def _count(self, window: _Window) -> int | None:
        """None if the service gives no count, which is the USGS's addition to the standard."""
        if self.failed_counts >= _FAILED_COUNTS:
            return None
        try:
            body = self.client.get(self._url("count", window))
        except RefusedError as error:
            _raise_if_too_many(error)
            body = b"no count"
        except PassingError as error:
            if error.wait_s or error.status == TOO_OFTEN:
                raise
            self.failed_counts += 1
            return None
        number = re.fullmatch(rb'\s*(\d{0,12})\s*|\s*\{.*"count":\s*(\d{1,12}).*', body, re.DOTALL)
        if number is None:
            # It has no such method, and so is unlikely to have the USGS's CSV either.
            self.failed_counts = _FAILED_COUNTS
            self.formats.sort(key=lambda name: name == "csv")
            return None
        self.failed_counts = 0
        return int(number[1] or number[2] or 0)

    def _query(self, window: _Window) -> Reply:
        url = self._url("query", window, format=self.formats[0], orderby="time-asc")
        try:
            reply = read_reply(self.client.get(url))
        except RefusedError as error:
            _raise_if_too_many(error)
            if error.status not in (400, 406, 415, 422, 501) or len(self.formats) == 1:
                raise
            del self.formats[0]
            return self._query(window)
        if reply.outside(window.start, window.end).sum() > MOST_IMPOSSIBLE:
            raise PassingError("the service sent events from outside the period asked for")
        return reply

    def _url(self, method: str, window: _Window, **further: str) -> str:
        path = self.address.path.rstrip("/").removesuffix("/query") or "/fdsnws/event/1"
        edges = ("minlongitude", "minlatitude", "maxlongitude", "maxlatitude")
        query = {
            **{name: value for name, value in parse_qsl(self.address.query) if name not in _OURS},
            "starttime": window.start.isoformat(),
            "endtime": window.end.isoformat(),
            **{name: f"{value:.10g}" for name, value in zip(edges, window.bounds, strict=True)},
            "minmagnitude": f"{self.settings.min_mag:g}",
            **further,
        }
        return urlunsplit(self.address._replace(path=f"{path}/{method}", query=urlencode(query)))


def _raise_if_too_many(error: RefusedError) -> None:
    """The standard's answer is 413; the USGS's is 400 with an explanation."""
    if error.status == 413 or (error.status == 400 and _TOO_MANY.search(error.text)):
        raise _TooManyError from error
