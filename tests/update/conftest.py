"""An FDSN event service on the loopback interface, with the USGS's habits and some faults."""

import json
import threading
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest


@dataclass
class Quake:
    id: str
    time: datetime
    lon: float = 140.0
    lat: float = 36.0
    depth: float = 10.0
    mag: float = 5.0
    type: str = "earthquake"


def as_csv(quakes):
    rows = [
        f'{q.time.isoformat()}Z,{q.lat},{q.lon},{q.depth},{q.mag},mww,{q.id},"Near, town",{q.type}'
        for q in quakes
    ]
    return "\n".join(["time,latitude,longitude,depth,mag,magType,id,place,type", *rows, ""])


def as_text(quakes):
    rows = [f"{q.id}|{q.time.isoformat()}|{q.lat}|{q.lon}|{q.depth}|mww|{q.mag}" for q in quakes]
    return "\n".join(["#EventID|Time|Latitude|Longitude|Depth/km|MagType|Magnitude", *rows, ""])


def as_geojson(quakes):
    features = [
        {
            "type": "Feature",
            "id": q.id,
            "geometry": {"type": "Point", "coordinates": [q.lon, q.lat, q.depth]},
            "properties": {
                "time": round(q.time.replace(tzinfo=UTC).timestamp() * 1000),
                "mag": q.mag,
                "magType": "mww",
                "type": q.type,
            },
        }
        for q in quakes
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def as_xml(quakes):
    events = "".join(
        f'<event publicID="smi:test/query?eventid={q.id}"><type>{q.type}</type><origin>'
        f"<time><value>{q.time.isoformat()}Z</value></time>"
        f"<longitude><value>{q.lon}</value></longitude><latitude><value>{q.lat}</value></latitude>"
        f"<depth><value>{q.depth * 1000}</value></depth></origin>"
        f"<magnitude><mag><value>{q.mag}</value></mag><type>mww</type></magnitude></event>"
        for q in quakes
    )
    return f"<quakeml><eventParameters>{events}</eventParameters></quakeml>"


WRITERS = {"csv": as_csv, "text": as_text, "geojson": as_geojson, "xml": as_xml}


@dataclass
class Service:
    """`faults` are met by the next queries, one each."""

    url: str = ""
    quakes: list = field(default_factory=list)
    cap: int = 20000
    over_cap: object = 400  # or 413, or "truncate"
    counts: object = True  # or False, "page", or an HTTP status
    # A query for more days than this meets the fault `when_long`.
    longest_days: float = 1e9
    when_long: object = 504
    formats: tuple = tuple(WRITERS)
    faults: list = field(default_factory=list)
    requests: list = field(default_factory=list)
    released: threading.Event = field(default_factory=threading.Event)

    def add(self, *values, **named):
        self.quakes.append(Quake(*values, **named))

    def fill(self, count):
        for n in range(count):
            time = datetime(2000, 1, 1) + timedelta(days=3000 * n / count, milliseconds=250)
            self.add(f"xx{n:06d}", time.replace(microsecond=250000), mag=5 + n % 20 / 10)

    def matches(self, query):
        start = datetime.fromisoformat(query["starttime"])
        end = datetime.fromisoformat(query["endtime"])
        return [
            q
            for q in sorted(self.quakes, key=lambda q: q.time, reverse=True)
            if start <= q.time <= end
            and q.mag >= float(query["minmagnitude"])
            and float(query["minlongitude"]) <= q.lon <= float(query["maxlongitude"])
            and float(query["minlatitude"]) <= q.lat <= float(query["maxlatitude"])
        ][: int(query.get("limit", 10**9))]


def days(query):
    start, end = (datetime.fromisoformat(query[name]) for name in ("starttime", "endtime"))
    return (end - start).days


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        service, address = self.server.service, urlsplit(self.path)
        query = dict(parse_qsl(address.query))
        method = address.path.removeprefix("/fdsnws/event/1/")
        service.requests.append((method, query))
        if method == "count" and service.counts == "page":
            self.reply(200, "<html><body>Welcome</body></html>")
        elif method == "count" and service.counts in (500, 503):
            self.reply(service.counts, "Sorry")
        elif method == "count" and service.counts:
            self.reply(200, str(len(service.matches(query))))
        elif method != "query":
            self.reply(404, "Not Found")
        elif query["format"] not in service.formats:
            self.reply(400, "Bad format")
        elif days(query) > service.longest_days:
            self.answer(service, query, service.when_long)
        else:
            self.answer(service, query, service.faults.pop(0) if service.faults else None)

    def answer(self, service, query, fault):
        if callable(fault):
            fault()
        found = service.matches(query)
        if isinstance(fault, int):
            self.reply(fault, "Not now", {"Retry-After": "7"} if fault == 429 else {})
        elif isinstance(fault, dict):
            self.reply(429, "Not now", fault)
        elif isinstance(fault, bytes):
            self.reply(200, fault.decode())
        elif fault == "silence":
            service.released.wait(30)
        elif fault == "page":
            self.reply(200, "<html><body>Please log in</body></html>")
        elif len(found) > service.cap and service.over_cap != "truncate":
            text = f"{len(found)} matching events exceeds search limit of {service.cap}."
            self.reply(service.over_cap, text if service.over_cap == 400 else "")
        elif not found and query["format"] == "xml":
            self.reply(204, "")
        else:
            body = WRITERS[query["format"]](found[fault == "short" : service.cap])
            self.reply(200, body, lost=3 * (fault == "cut"))

    def reply(self, status, text, headers=(), lost=0):
        body = text.encode()
        self.send_response_only(status)
        for name, value in {"Content-Length": len(body), **dict(headers)}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body[: len(body) - lost])

    def log_message(self, *_):
        pass


@pytest.fixture
def service(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.service = Service(f"http://127.0.0.1:{server.server_port}/fdsnws/event/1")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server.service
        server.service.released.set()
        server.shutdown()
