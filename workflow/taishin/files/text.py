"""The bytes and the text of a user's file, whatever its compression and encoding."""

import codecs
import gzip
import re
import zlib
from pathlib import Path

from taishin.core.errors import InputError
from taishin.files.limits import MAX_BYTES

# Stands for bytes in an unknown code page. It is an error only in text that is used.
UNDECODED = "\ufffd"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 4096


def read_bytes(path: Path) -> bytes:
    """The content of a file, unpacked if it is gzipped."""
    try:
        too_large = path.stat().st_size > MAX_BYTES
        with path.open("rb") as stream:
            source = gzip.GzipFile(fileobj=stream) if stream.peek(2)[:2] == b"\x1f\x8b" else stream
            chunks, size = [], 0
            while not too_large and (chunk := source.read(1 << 24)):
                chunks.append(chunk)
                size += len(chunk)
                too_large = size > MAX_BYTES
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"is a damaged gzip file ({error})", file=path) from error
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", file=path) from error
    if too_large:
        raise InputError(f"holds more than the limit of {MAX_BYTES:,} bytes", file=path)
    if not size:
        raise InputError("is empty", file=path)
    return b"".join(chunks)


def read_text(path: Path) -> str:
    """The text of a file; see `decode`."""
    return decode(read_bytes(path), path)


def decode(data: bytes, path: Path) -> str:
    """Text from Unicode or an East Asian code page, without its mark and with plain line ends."""
    wide = _wide_encoding(data)
    try:
        text = data.decode(wide or "utf-8")
    except UnicodeDecodeError as error:
        if wide:
            raise InputError(f"is damaged {wide} text ({error.reason})", file=path) from error
        text = _chinese(data) or _shift_jis(data) or data.decode("utf-8", errors="replace")
    # Joined files keep their marks, and DOS tools end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if "\0" in text:
        raise InputError("is not a text file: it contains NUL bytes", file=path)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def check_decoded(text: str, path: Path, line: int | None = None) -> None:
    """Refuse text that will be used, such as a name, if part of it could not be decoded."""
    if UNDECODED in text:
        raise InputError(
            f"{text!r} is not in UTF-8, UTF-16 or Shift-JIS, and other code pages cannot be told "
            "apart; save the file as UTF-8",
            file=path,
            line=line,
        )


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:_SAMPLE]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _chinese(data: bytes) -> str | None:
    """The text as Big5 or GBK, if that gives the words for longitude and latitude."""
    for encoding, words in (("cp950", ("經度", "緯度")), ("gb18030", ("经度", "纬度"))):
        if all(word.encode(encoding) in data[:_SAMPLE] for word in words):
            return data.decode(encoding, errors="replace")
    return None


def _shift_jis(data: bytes) -> str | None:
    """The text as Shift-JIS, if that gives everyday Japanese.

    Western, Chinese and Korean code pages often decode too, but to half-width kana, rare kanji,
    or a lone kanji inside a Latin word.
    """
    try:
        text = data.decode("cp932")
    except UnicodeDecodeError:
        return None
    runs = [run for _, run in zip(range(_SAMPLE), re.finditer(r"[^\0-\x7f]+", text), strict=False)]
    everyday = sum(
        0x81 <= character.encode("cp932", "replace")[0] <= 0x98
        for run in runs
        if len(run[0]) > 1 or not text[run.start() - 1 : run.start()].islower()
        for character in run[0]
    )
    return text if 2 * everyday >= sum(len(run[0]) for run in runs) else None
