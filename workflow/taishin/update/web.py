"""Asking a web service politely: with pauses, time-outs, and retries that back off."""

import http.client
import math
import time
import urllib.error
import urllib.request
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.message import Message
from email.utils import parsedate_to_datetime
from typing import TypeVar

from taishin import __version__
from taishin.files.limits import MAX_BYTES

Result = TypeVar("Result")

TOO_OFTEN = 429
_WORTH_RETRYING = (TOO_OFTEN, 500, 502)
_OVERLOADED = (408, 503, 504)
_FIRST_RETRY_PAUSES = 5
_LONGEST_WAIT_S = 600
# A reply that keeps trickling in is given up after this many time-outs.
_TIMEOUTS_PER_REPLY = 20


class ServiceError(OSError):
    """The service did not deliver."""


class PassingError(ServiceError):
    """A failure that another try may cure. `wait_s` is what the service asked for."""

    def __init__(self, cause: str, wait_s: float = 0.0, status: int | None = None) -> None:
        super().__init__(cause)
        self.wait_s, self.status = wait_s, status


class OverloadError(PassingError):
    """A failure that asking for less may cure."""


class RefusedError(ServiceError):
    """A request that the service will not answer, however often it is asked."""

    def __init__(self, status: int, text: str) -> None:
        super().__init__(f"HTTP {status}: {text}")
        self.status, self.text = status, text


@dataclass
class Client:
    """One conversation with a service. `say` is told of each retry."""

    timeout_s: float
    retries: int
    pause_s: float
    say: Callable[[str], None]
    sleep: Callable[[float], None] = time.sleep
    _has_asked: bool = field(default=False, init=False)

    def persist(self, attempt: Callable[[], Result], can_ask_less: bool = False) -> Result:
        """Repeat `attempt` while it fails in passing, waiting twice as long each time.

        If the caller `can_ask_less`, an overload is handed back to it after one wait.
        """
        tries = 0
        while True:
            try:
                return attempt()
            except PassingError as error:
                if can_ask_less and isinstance(error, OverloadError):
                    self._wait(error, 0, "asking for half the period")
                    raise
                if tries == self.retries:
                    raise ServiceError(f"{error} (after {tries + 1} tries)") from error
                self._wait(error, tries, "trying again")
                tries += 1

    def _wait(self, error: PassingError, tries: int, then: str) -> None:
        if error.wait_s > _LONGEST_WAIT_S:
            cause = f"{error}, and it asks not to be tried again for {error.wait_s:,.0f} s"
            raise ServiceError(cause) from error
        ours_s = min(_FIRST_RETRY_PAUSES * self.pause_s * 2**tries, _LONGEST_WAIT_S)
        wait_s = max(error.wait_s, ours_s)
        self.say(f"{error}; {then} in {wait_s:g} s")
        self.sleep(wait_s)

    def get(self, url: str) -> bytes:
        """The whole body of one reply, which is empty for HTTP 204."""
        if self._has_asked:
            self.sleep(self.pause_s)
        self._has_asked = True
        request = urllib.request.Request(url, headers={"User-Agent": f"taishin/{__version__}"})
        try:
            try:
                with urllib.request.urlopen(request, timeout=self.timeout_s) as reply:
                    return self._body(reply)
            except urllib.error.HTTPError as error:
                with error:
                    raise _failure(error) from error
        except ServiceError:
            raise
        except (OSError, http.client.HTTPException) as error:
            reason = getattr(error, "reason", error)
            kind = OverloadError if isinstance(reason, TimeoutError) else PassingError
            raise kind(f"no whole reply: {reason}") from error

    def _body(self, reply: http.client.HTTPResponse) -> bytes:
        deadline = time.monotonic() + _TIMEOUTS_PER_REPLY * self.timeout_s
        body = bytearray()
        while chunk := reply.read1(1 << 20):
            body += chunk
            if len(body) + (reply.length or 0) > MAX_BYTES:
                raise OverloadError(f"the reply is longer than the limit of {MAX_BYTES:,} bytes")
            if time.monotonic() > deadline:
                raise OverloadError("the reply is arriving too slowly")
        if reply.length:
            raise PassingError(f"the reply broke off {reply.length:,} bytes early")
        return bytes(body)


def _failure(error: urllib.error.HTTPError) -> ServiceError:
    if error.code in (*_WORTH_RETRYING, *_OVERLOADED):
        kind = OverloadError if error.code in _OVERLOADED else PassingError
        return kind(f"HTTP {error.code}", _asked_wait_s(error.headers), error.code)
    words = " ".join(error.read(2000).decode(errors="replace").split())
    return RefusedError(error.code, "".join(filter(str.isprintable, words))[:300])


def _asked_wait_s(headers: Message) -> float:
    """`Retry-After` is seconds, or a date on the service's clock, which may not agree with ours."""
    text = headers.get("Retry-After", "").strip()
    if text.isdecimal():
        return float(text)
    until, now = _moment(text), _moment(headers.get("Date", "")) or datetime.now(UTC)
    return max(0, math.ceil((until - now).total_seconds())) if until else 0.0


def _moment(text: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
