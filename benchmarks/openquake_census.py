"""How much of OpenQuake's own QA suite is read, and gives the engine's hazard.

Run `python -m benchmarks.openquake_census FOLDER [CASE...]`. FOLDER keeps the engine's answers, so
that a second run repeats only taishin's side, and gets `files.csv` and `cases.csv`, which list
every file and job with its outcome. A job that misses is run again on the engine's finer meshes.
"""

import argparse
import json
import re
import shutil
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import Row, peer_python, report, run_peer
from taishin.core.errors import InputError
from taishin.hazard.curves import hazard_curves
from taishin.hazard.sites import read_sites
from taishin.inputs.hazard import hazard_model
from taishin.inputs.sources import study_sources
from taishin.openquake.study import LIST, SCRIPT, convert_job
from taishin.seismicity.read import read_sources
from taishin.study.load import load_study

_KINDS = ("classical", "logictree", "disagg")
_KEYS = ("rupture_mesh_spacing", "complex_fault_mesh_spacing", "area_source_discretization")
# The widest meshes, in km, after the job's own.
_FINER_KM = [(5, 15, 10), (2, 5, 5), (1, 2, 2), (0.5, 1, 1), (0.2, 0.5, 0.5)]
_SECONDS = 60
_LEAST_RATE, _WITHIN, _SHARE = 1e-5, 0.05, 0.95


def files(suite: Path) -> pd.DataFrame:
    """Every distinct source model, read alone and with no names given for its regions."""
    found = {p.read_bytes(): p for p in sorted(suite.rglob("*.xml"), reverse=True)}
    rows = []
    for path in sorted(path for text, path in found.items() if b"<sourceModel" in text):
        try:
            cause = "" if read_sources(path) else "empty"
        except InputError as error:
            cause = f"{error.key}: {error.cause}"
        rows.append({"file": path.relative_to(suite), "cause": cause})
    return pd.DataFrame(rows)


def cases(suite: Path, folder: Path, chosen: Sequence[str]) -> pd.DataFrame:
    """Each job's outcome. `own_mesh` and `within` are the shares of its rates within 5 %."""
    jobs = {
        "-".join(path.relative_to(suite).with_suffix("").parts).removesuffix("-job"): path
        for kind in _KINDS
        for path in sorted((suite / kind).rglob("job*.ini"))
        if not re.search("wrong|error|bad", path.name)  # The engine must refuse these itself.
    }
    rows = {
        name: {"cause": _convert(job, folder / name)}
        for name, job in jobs.items()
        if name in chosen or not chosen
    }

    def running() -> list[str]:
        return [
            name for name, row in rows.items() if not row["cause"] and row.get("within", 0) < _SHARE
        ]

    tabled = [name for name in running() if (folder / name / LIST).exists()]
    _ask(
        {
            folder / n / "tables.txt": {
                "script": str(folder / n / SCRIPT),
                "list": str(folder / n / LIST),
            }
            for n in tabled
        }
    )
    for name in tabled:
        lines = (folder / name / "tables.txt").read_text().splitlines()
        rows[name]["cause"] = next(
            (
                line
                for line in lines
                if ": within" not in line and re.search("refused|needs more", line)
            ),
            "",
        )
    ours = {}
    for name in running():
        try:
            ours[name] = _our_rates(folder / name)
        except InputError as error:
            rows[name]["cause"] = f"{error.key or ''}: {error.cause}"
    for widest in [(), *_FINER_KM]:
        meshes, level = dict(zip(_KEYS, widest, strict=False)), "-".join(map(str, widest))
        answers = {
            name: folder / name / f"engine{level.replace('.', '')}.npz" for name in running()
        }
        _ask(
            {
                answer: {
                    "job": str(jobs[name]),
                    "meshes": meshes,
                    "sources": str(answer.parent / "sources"),
                }
                for name, answer in answers.items()
            }
        )
        for name, answer in answers.items():
            if answer.exists():
                rows[name] |= _compared(ours[name], answer) | {"mesh_km": level}
                rows[name].setdefault("own_mesh", rows[name]["within"])
            else:
                why = answer.with_suffix(".txt").read_text()
                rows[name]["cause"] = f"the engine, on the meshes {level or 'given'}: {why}"
    for name in running():
        rows[name]["cause"] = "differs on the finest mesh"
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("case").reset_index()


def _convert(job: Path, folder: Path) -> str:
    try:
        converted = convert_job(job)
    except InputError as error:
        return f"{error.key or ''}: {error.cause}"
    shutil.rmtree(folder / "sources", ignore_errors=True)
    for name, content in converted.files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return ""


def _ask(tasks: dict[Path, dict[str, object]]) -> None:
    new = [
        task | {"answer": str(answer), "seconds": _SECONDS}
        for answer, task in tasks.items()
        if not answer.exists() and not answer.with_suffix(".txt").exists()
    ]
    if new:
        run_peer("openquake", "openquake_jobs.py", tasks=json.dumps(new))


def _our_rates(folder: Path) -> pd.DataFrame:
    """By the workflow's own functions, without starting it once for every job."""
    study = load_study(folder / "study.yaml")
    sites, settings = read_sites(study.sites), study.hazard
    curves = hazard_curves(
        hazard_model(study, study_sources(study)), sites, settings.periods_s, settings.levels_g
    )
    places = zip(sites.lon.round(4), sites.lat.round(4), strict=True)
    index = pd.MultiIndex.from_product(
        [list(places), settings.periods_s, settings.levels_g], names=["site", "period_s", "sa_g"]
    )
    return pd.DataFrame({"ours": np.nan_to_num(curves.rates[0]).ravel()}, index).reset_index()


def _compared(ours: pd.DataFrame, answer: Path) -> dict[str, float | str]:
    """A probability above 0.999 is left out, since the engine's 32 bits no longer hold its rate."""
    theirs, pairs = dict(np.load(answer)), []
    places = np.array(ours["site"].drop_duplicates().tolist())
    for name in (
        key.removeprefix("levels ") for key in theirs if re.match(r"levels (PGA|SA\()", key)
    ):
        own = ours[np.isclose(ours["period_s"], float(name[3:-1] or 0))]
        if own.empty:  # The engine adds the periods that an average needs.
            continue
        levels = own["sa_g"].unique()
        rates = own["ours"].to_numpy().reshape(-1, len(levels))
        columns = np.abs(np.log(theirs[f"levels {name}"][:, None] / levels)).argmin(axis=1)
        gaps = np.hypot(
            (theirs["lon"][:, None] - places[:, 0] + 180) % 360 - 180,
            theirs["lat"][:, None] - places[:, 1],
        )
        rows = gaps.argmin(axis=1) if len(places) == len(rates) else np.arange(len(rates))
        chances = theirs[f"chances {name}"][:, : len(columns)].astype(float)
        usable = chances <= 0.999
        pairs.append(
            [rates[rows][:, columns][usable], -np.log1p(-chances[usable]) / theirs["years"]]
        )
    mine, engine = np.hstack(pairs)
    counted = np.maximum(mine, engine) > _LEAST_RATE
    if not counted.any():
        return {"rates": 0, "within": np.nan, "cause": "has no rate above 1e-5 to compare"}
    with np.errstate(divide="ignore"):
        misses = np.abs(mine[counted] / engine[counted] - 1)
    return {
        "rates": counted.sum(),
        "within": np.mean(misses <= _WITHIN),
        "median_miss": np.median(misses),
    }


def rows(folder: Path, chosen: Sequence[str] = ()) -> Iterator[Row]:
    """The counts, beside their targets."""
    suite = next(
        peer_python("openquake").parents[1].glob("lib/*/site-packages/openquake/qa_tests_data")
    )
    folder.mkdir(parents=True, exist_ok=True)
    if not chosen:
        (read := files(suite)).to_csv(folder / "files.csv", index=False)
        yield Row("Source models read", (read["cause"] == "").sum(), f"of {len(read)}", 200)
    (ran := cases(suite, folder, chosen)).to_csv(
        folder / "cases.csv", index=False, float_format="%.3g"
    )
    agreed = ran[ran["cause"] == ""]
    own, compared = (agreed["mesh_km"] == "").sum(), ran["within"].notna().sum()
    detail = f"{own} on the job's own meshes; {compared} compared"
    yield Row("Jobs that agree with the engine", len(agreed), f"of {len(ran)}", 50, detail=detail)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("cases", nargs="*", help="such as classical-case_01; all by default")
    arguments = parser.parse_args()
    sys.exit(report(rows(arguments.folder.resolve(), arguments.cases)))
