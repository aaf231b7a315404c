import errno
import gzip
import json
import shutil
from datetime import date, datetime, timedelta
from pathlib import Path

import pytest

from taishin.core.errors import InputError
from taishin.study.catalog import CatalogSettings
from taishin.study.schema import Study
from taishin.update.refresh import take_snapshot
from taishin.update.selection import USGS, catalog_files, dated, download_faults, service_url
from taishin.update.snapshots import snapshot_names
from taishin.update.web import ServiceError

OWN = "time,lon,lat,mw\n1990-01-01,140,36,6.0\n"


@pytest.fixture
def settings(service, tmp_path):
    service.fill(3)
    (tmp_path / "own.csv").write_text(OWN)
    keys = {"url": service.url, "pause_s": 0, "retries": 0}
    return CatalogSettings(files=[tmp_path / "own.csv"], service=keys)


def take(settings, out, day):
    return take_snapshot(settings, out, lambda _: None, datetime(2020, 1, day))[0]


def naming(settings, snapshot):
    return settings.model_copy(update={"snapshot": str(snapshot)})


def test_only_the_bundled_catalogue_draws_on_the_usgs_unasked():
    assert service_url(CatalogSettings()) == service_url(CatalogSettings(files=[])) == USGS
    assert service_url(CatalogSettings(files=["own.csv"])) is None
    assert service_url(CatalogSettings(snapshot=None)) is None


def test_a_snapshot_is_made_only_when_something_differs(service, settings, tmp_path):
    first = take(settings, tmp_path, 1)
    assert first.name.startswith("2020-01-01T000000Z-")
    assert take(settings, tmp_path, 2) == first
    service.quakes[0].mag = 6.6
    second = take(settings, tmp_path, 3)
    (tmp_path / "own.csv").write_text(OWN.replace("6.0", "6.1"))
    third = take(settings, tmp_path, 4)
    assert snapshot_names(tmp_path) == [first.name, second.name, third.name]


def test_a_run_takes_its_own_files_and_the_latest_download(service, settings, tmp_path):
    assert [file.name for file in catalog_files(settings, tmp_path, None)] == ["own.csv"]
    take(settings, tmp_path, 1)
    service.quakes.pop()
    latest = take(settings, tmp_path, 2)
    own, fetched = catalog_files(settings, tmp_path, None)
    assert own.file == tmp_path / "own.csv"
    assert (fetched.fetched, latest.name in fetched.name) == (datetime(2020, 1, 2), True)


def test_a_named_snapshot_has_the_files_as_they_were_wherever_it_is_kept(settings, tmp_path):
    name = take(settings, tmp_path, 1).name
    (tmp_path / "own.csv").write_text("changed")
    shutil.copytree(tmp_path / "snapshots" / name, tmp_path / "archive")
    for given, out in ((name, tmp_path), ("archive", tmp_path / "elsewhere")):
        own, fetched = catalog_files(naming(settings, given), out, tmp_path / "study.yaml")
        assert gzip.decompress(own.file.read_bytes()).decode() == OWN
        assert name in fetched.name
    with pytest.raises(InputError, match=f"no snapshot 1999; the latest .* {name}"):
        catalog_files(naming(settings, "1999"), tmp_path, None)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("catalog-2.gz", b"\x1f", b"\x1e", "catalog-2.gz is missing or does not match"),
        ("snapshot.json", b"2020-01-01", b"2021-01-01", "does not match its digest"),
        ("snapshot.json", b'"format_version": 1', b'"format_version": 2', "newer than"),
    ],
)
def test_an_altered_snapshot_is_refused_and_the_next_update_makes_another(
    settings, tmp_path, file, old, new, message
):
    path = tmp_path / "snapshots" / take(settings, tmp_path, 1).name / file
    assert not path.stat().st_mode & 0o222
    path.chmod(0o644)
    path.write_bytes(path.read_bytes().replace(old, new))
    with pytest.raises(InputError, match=message):
        catalog_files(settings, tmp_path, None)
    take(settings, tmp_path, 2)
    assert len(catalog_files(settings, tmp_path, None)) == 2


def test_failures_leave_the_previous_snapshot_alone(service, settings, tmp_path, monkeypatch):
    def stored():
        return {p: p.is_file() and p.read_bytes() for p in (tmp_path / "snapshots").rglob("*")}

    def fill_the_disk(path, data):
        path.write_text("part")
        raise OSError(errno.ENOSPC, "No space left on device")

    take(settings, tmp_path, 2)
    before = stored()
    service.quakes.pop()
    service.faults = ["cut"]
    with pytest.raises(ServiceError):
        take(settings, tmp_path, 3)
    with pytest.raises(InputError, match="the clock reads"):
        take(settings, tmp_path, 1)
    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    with pytest.raises(OSError, match="No space"):
        take(settings, tmp_path, 3)
    assert stored() == before


@pytest.mark.parametrize(
    ("every_days", "silent_days", "silent"),
    [(1, 10, False), (1, 40, True), (60, 400, False), (60, 1500, True)],
)
def test_a_silence_is_judged_by_the_catalogues_own_rate(
    service, settings, tmp_path, every_days, silent_days, silent
):
    now = datetime(2020, 1, 1)
    last = now - timedelta(silent_days)
    service.quakes.clear()
    for number in range(30):
        service.add(f"xx{number}", last - timedelta(every_days * number))
    for number in range(300):  # A day of aftershocks does not make a busy catalogue.
        service.add(f"yy{number}", last + timedelta(minutes=number))
    snapshot, silence = take_snapshot(settings, tmp_path, lambda _: None, now)
    assert snapshot.files[1].end == ((last + timedelta(1)).date() if silent else None)
    assert bool(silence) == silent
    assert not (silence and silence.outlasts(delay_days=silent_days))


def test_the_start_date_follows_the_snapshot_unless_it_is_stated(service, settings, tmp_path):
    def start(catalog, **keys):
        return dated(Study(catalog=catalog, seismicity=keys), tmp_path, None).seismicity.start_date

    assert start(settings) == date(2026, 1, 1)
    first = take(settings, tmp_path, 5)
    service.quakes.pop()
    take(settings, tmp_path, 9)
    assert start(settings) == date(2020, 1, 9)
    assert start(naming(settings, first.name)) == date(2020, 1, 5)
    assert start(settings.model_copy(update={"snapshot": None})) == date(2026, 1, 1)
    assert start(settings, start_date="2015-06-01") == date(2015, 6, 1)
    answer = {"source": "a", "time": "2020-01-10T03:00+09:00", "own": True}
    assert start(settings, own_earthquakes=[answer]) == date(2020, 1, 10)


def test_a_query_that_is_not_the_studys_is_named(settings, tmp_path):
    def differences(catalog):
        return download_faults(catalog, tmp_path, None)["other_query"]

    name = take(settings, tmp_path, 1).name
    assert differences(settings) == differences(CatalogSettings(snapshot=name)) == []
    other = settings.service.model_copy(update={"min_mag": 4.0, "url": "http://127.0.0.1/b"})
    edited = settings.model_copy(update={"service": other})
    assert (
        differences(edited)
        == differences(naming(edited, name))
        == [
            ("catalog.service.min_mag", "4.5", "4.0"),
            ("catalog.service.url", settings.service.url, "http://127.0.0.1/b"),
        ]
    )


def test_the_manifest_says_where_each_file_came_from(service, settings, tmp_path):
    folder = tmp_path / "snapshots" / take(settings, tmp_path, 1).name
    manifest = json.loads((folder / "snapshot.json").read_text())
    assert [file["url"] for file in manifest["files"]] == [None, service.url]
    assert folder.name.endswith(manifest["digest"][:8])
