"""miniSEED and binary SAC, through ObsPy."""

import io
import re
import struct
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from taishin.core.errors import InputError
from taishin.records.direction import is_vertical
from taishin.records.formats.channel import Channel
from taishin.records.units import unit_in_g

MINISEED, SAC = "miniSEED", "SAC"
_SAC_HEADER_BYTES, _SAC_VERSION_AT = 632, 304
_SAC_QUANTITIES = {6: "displacement", 7: "velocity"}
_SAC_ACCELERATION = 8
# SAC defines acceleration as nm/s², but some writers ignore that; their peaks fall below this.
_LEAST_SAC_PEAK_G = 1e-6


def format_of(data: bytes) -> str | None:
    """`miniSEED` or `SAC`, if the content is either."""
    if re.match(rb"[\d \0]{6}[DRQM][ \0]", data) and b"\0" in data[8:64]:
        return MINISEED
    if len(data) >= _SAC_HEADER_BYTES and any(
        struct.unpack_from(f"{order}i", data, _SAC_VERSION_AT)[0] in (6, 7) for order in "<>"
    ):
        return SAC
    return None


def parse(data: bytes, kind: str) -> list[Channel]:
    """Each channel, which must have no gap."""
    import obspy

    with _complaints() as faults:
        try:
            stream = obspy.read(io.BytesIO(data), format="MSEED" if kind == MINISEED else "SAC")
            stream.merge(method=-1)
        except Exception as error:  # ObsPy raises plain exceptions for damaged files.
            raise InputError(f"is a damaged {kind} file: {str(error)[:200]}") from error
    if not stream:  # Merging drops a channel without samples.
        raise InputError("has no samples")
    # ObsPy only warns of a damaged block, drops an unfinished one, and returns the rest.
    if kind == MINISEED and (
        faults or len(data) % min(t.stats.mseed.record_length for t in stream)
    ):
        raise InputError(f"is a damaged {kind} file: {[*faults, 'it is cut short'][0]}")
    names = [trace.id for trace in stream]
    if len(set(names)) < len(names):
        raise InputError(f"has a gap or an overlap in channel {max(names, key=names.count)}")
    return [_channel(trace) for trace in stream]


@contextmanager
def _complaints() -> Iterator[list[str]]:
    """Collect ObsPy's warnings, and the messages of its C library that it fails to decode."""
    faults: list[str] = []
    hook, sys.unraisablehook = sys.unraisablehook, lambda _: faults.append("a block is garbled")
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            yield faults
    finally:
        sys.unraisablehook = hook
    faults += [str(w.message)[:200] for w in caught if issubclass(w.category, UserWarning)]


def _channel(trace: Any) -> Channel:
    stats, sac = trace.stats, trace.stats.get("sac", {})
    if trace.data.dtype.kind not in "if" or not trace.data.size:
        raise InputError(f"has no samples in channel {trace.id}")
    counts, values = trace.data.dtype.kind == "i", trace.data.astype(np.float64)
    if sac.get("idep") in _SAC_QUANTITIES:
        raise InputError(f"holds {_SAC_QUANTITIES[sac['idep']]}, not acceleration")
    if counts and re.fullmatch(".H.", stats.channel):
        raise InputError(f"holds counts of velocity, not acceleration, in channel {trace.id}")
    if not sac.get("leven", True) or sac.get("iftype", 1) != 1:
        raise InputError("is not an evenly sampled time series")
    nanometres = unit_in_g("nm/s2")
    stated = sac.get("idep") == _SAC_ACCELERATION
    stated &= bool(np.abs(values).max() * nanometres >= _LEAST_SAC_PEAK_G)
    upright = sac.get("cmpinc") in (0, 180) and is_vertical(stats.channel) is None
    return Channel(
        values,
        float(stats.delta),
        nanometres if stated else None,
        "VERTICAL" if upright else stats.channel,
        counts,
        event=sac.get("kevnm", "").strip(),
        station=".".join(filter(None, (stats.network, stats.station))),
        magnitude=round(float(sac["mag"]), 2) if "mag" in sac else None,
        distance_km=float(sac["dist"]) if "dist" in sac else None,
    )
