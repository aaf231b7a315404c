"""One small study through the real command, from its first snapshot to recomputing that."""

import json
import os
import signal
import subprocess
import sys
from datetime import UTC, datetime, timedelta

import numpy as np
import pandas as pd
from shapely import LineString, box
from shapely.geometry import mapping

STUDY = """
sites: sites.csv
sources: sources.geojson
catalog:
  files: []
  service: {url: "%s", start: 2000, min_mag: 5, pause_s: 0, retries: 0}
hazard:
  periods_s: [1.0]
  lifetimes_yr: [50]
  models: {crustal: {zhao2006: 1}}
  map: {enabled: false}
records: {periods_s: [1.0], ductilities: [4], select: {min_magnitude: 7.5}}
piers: {periods_s: [1.0], safety_factors: [1.5], samples: 100, integral_samples: 100}
reliability: {resamples: 50}
calibration: {target_betas: [2.5], gammas: [0.8]}
bridges: {enabled: false}
isolated: {enabled: false}
fatigue: {enabled: false}
house: {enabled: false}
"""
FAULT = {
    **{"id": "fault", "tectonic": "crustal", "m_min": 7.6, "m_max": 7.8, "b": 0},
    **{"top_km": 2, "bottom_km": 18, "rate": 0.01, "aperiodicity": 0.24, "last_event_yr": 1920},
}
NOW = datetime.now(UTC).replace(tzinfo=None, microsecond=0)


def write_study(folder, url):
    properties = {"id": "zone", "tectonic": "crustal", "m_min": 5, "m_max": 7.5, "depth_km": 10}
    zone = {"type": "Feature", "properties": properties, "geometry": mapping(box(137, 33, 143, 39))}
    trace = mapping(LineString([(140.1, 35.6), (140.1, 36.4)]))
    fault = {"type": "Feature", "properties": FAULT, "geometry": trace}
    sources = {"type": "FeatureCollection", "features": [zone, fault]}
    (folder / "sources.geojson").write_text(json.dumps(sources))
    (folder / "sites.csv").write_text("site,lon,lat,vs30_mps\nTown,140,36,300\n")
    (folder / "study.yaml").write_text(STUDY % url)
    return folder / "study.yaml"


def add_quakes(service, count):
    random, first = np.random.default_rng(len(service.quakes)), len(service.quakes)
    for number in range(first, first + count):
        time = NOW - timedelta(seconds=int(random.integers(8e8)))
        lon, lat = random.uniform((137, 33), (143, 39)).round(3)
        mag = min(round(4.95 + random.exponential(0.43), 1), 7.2)
        service.add(f"xx{number:06d}", time, lon, lat, mag=mag)


def kill_once_the_rates_are_refitted(words):
    command = [sys.executable, "-m", "taishin", *map(str, words)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, process_group=0) as update:
        assert any("seismicity recurrence" in line for line in update.stderr)
        os.killpg(update.pid, signal.SIGKILL)


def test_a_change_is_reported_once_and_the_past_can_be_recomputed(taishin, service, tmp_path):
    def written():
        files = [*out.glob("[!.]*/*.parquet"), out / "report" / "index.html"]
        return {path.relative_to(out).as_posix(): path.stat().st_mtime_ns for path in files}

    study, out = write_study(tmp_path, service.url), tmp_path / "out"
    update = ("update", study, "--out", out, "--cores", 1)
    add_quakes(service, 150)
    assert "no earlier results" in taishin(*update).stdout
    (first,) = (out / "snapshots").iterdir()
    assert f"snapshot: {first.name}" in (out / "report" / "index.html").read_text()
    before, rates = written(), pd.read_parquet(out / "seismicity/recurrence.parquet")
    end = pd.read_parquet(out / "catalog/coverage.parquet")["end"][0]
    assert first.name.startswith(f"{end:%Y-%m-%dT%H%M%SZ}")
    study_run = json.loads((out / "manifest.json").read_bytes())["study"]
    assert study_run["seismicity"]["start_date"] == f"{end:%Y-%m-%d}"
    assert first.name in taishin("adopt", "--out", out).stdout

    add_quakes(service, 99)
    service.add("xxgreat", NOW - timedelta(days=2), 140.15, 36.1, mag=7.7)
    study.write_text(study.read_text() + "seismicity: {thin_events: 21}\n")
    service.quakes[0].mag += 0.1
    del service.quakes[1:3]
    service.faults = [500]
    assert taishin(*update, ok=False).returncode == 1
    assert written() == before

    kill_once_the_rates_are_refitted(update)
    assert written()["report/index.html"] == before["report/index.html"]

    done = taishin(*update, ok=False)
    assert done.returncode == 3, done.stderr
    assert "100 added, 1 revised, 2 removed" in done.stdout
    assert "140.15   36.10        10  xxgreat" in done.stdout
    assert (
        "warning: The movement is not the catalogue's alone; these changed too: seismicity"
        in done.stdout
    )
    question = "may be the one expected of the source fault"
    assert question in done.stdout.splitlines()[0]
    opening = (out / "report" / "summary.txt").read_text("utf-8").split("\n\n")[0]
    assert "“fault”" in opening and "seismicity.own_earthquakes" in opening
    assert first.name in (out / "report" / "index.html").read_text()
    # The adopted results are also the previous ones.
    drift, change = (
        pd.read_parquet(out / f"changes/{n}.parquet") for n in ("drift_sites", "sites")
    )
    pd.testing.assert_frame_equal(drift, change)
    assert pd.read_parquet(out / "changes/rates.parquet")["previous_rate"][0] == rates["rate"][0]
    after = written()
    kept = {name for name in before if after[name] == before[name]}
    assert kept >= {"records/reduction_factors.parquet", "reliability/sections.parquet"}

    again = taishin(*update, ok=False)
    assert again.returncode == 3
    assert all(words in again.stdout for words in ("unchanged", question, "Drift since"))
    assert written() == after

    study.write_text(study.read_text().replace("files: []", f"snapshot: {first.name}"))
    taishin("run", study, "--out", out, "--until", "seismicity", "--cores", 1)
    pd.testing.assert_frame_equal(pd.read_parquet(out / "seismicity/recurrence.parquet"), rates)
