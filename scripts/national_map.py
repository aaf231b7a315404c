"""Compare the default sources, or a J-SHIS download, with values of Japan's national hazard map.

Run `python scripts/national_map.py FOLDER OUT`. The values are not bundled. FOLDER holds them in
`sa1_stations.csv`, `spectra_stations.csv`, `pgv_curves.csv` and `cities.csv`, with the columns
that are read below. The study and its results go to OUT. `--study` names a file of further keys,
such as `sources` and `seismicity.start_date`, with absolute paths.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from taishin.cli.main import main as taishin
from taishin.core.units import G_GAL
from taishin.groundmotion.names import NATIONAL_MODEL, TECTONICS

BEDROCK_MPS = 400


def run_study(sites: pd.DataFrame, periods_s: list[float], out: Path, more: dict) -> Path:
    """The national convention alone, as published. Returns the folder of the hazard tables."""
    out.mkdir(parents=True, exist_ok=True)
    sites.to_csv(out / "sites.csv", index=False)
    hazard = {
        "models": {tectonic: {NATIONAL_MODEL: 1} for tectonic in TECTONICS},
        "periods_s": periods_s,
        "damping": [0.05],
        "lifetimes_yr": [30, 50],
        "non_exceedance": [0.9],
        "detail": {"max_sites": 0},
        "map": {"enabled": False},
    }
    (out / "study.yaml").write_text(
        yaml.safe_dump(more | {"sites": "sites.csv", "hazard": hazard | more.get("hazard", {})})
    )
    if taishin(
        ["run", str(out / "study.yaml"), "--out", str(out / "results"), "--until", "hazard"]
    ):
        raise SystemExit(1)
    return out / "results" / "hazard"


def compare(folder: Path, out: Path, more: dict | None = None) -> dict[str, pd.DataFrame]:
    """For each kind of value, the `official` one beside `ours`."""
    sa1, spectra, pgv, cities = (
        pd.read_csv(folder / f"{name}.csv")
        for name in ("sa1_stations", "spectra_stations", "pgv_curves", "cities")
    )
    sa1 = sa1.assign(site=sa1["station"], official=sa1["sa_gal"] / G_GAL)
    # A name of their own, since only these have the sediments' depth.
    spectra = spectra[spectra["poe_50yr"] == 0.1]
    spectra = spectra.assign(site=spectra["station"] + " spectrum", official=spectra["sa_g"])
    pgv = pgv.assign(site=pgv["station"] + " velocity", official=pgv["poe_30yr"])
    cities = cities.assign(official=cities["p30_6lower_pct"] / 100)
    sites = pd.concat([sa1, spectra, pgv, cities])[["site", "lon", "lat", "vs30_mps", "d1400_m"]]
    sites = sites.drop_duplicates("site").fillna({"vs30_mps": BEDROCK_MPS})
    tables = run_study(sites, sorted({1.0, *spectra["period_s"].tolist()}), out, more or {})

    def beside(official: pd.DataFrame, table: str, value: str, *keys: str) -> pd.DataFrame:
        ours = pd.read_parquet(tables / f"{table}.parquet").rename(columns={value: "ours"})
        return official[[*keys, "official"]].merge(ours, on=list(keys))

    in_50, in_30 = {"lifetime_yr": 50.0}, {"lifetime_yr": 30.0}
    spectral = ("spectra", "sa_g", "site", "period_s", *in_50)
    return {
        "Sa(1 s)": beside(sa1.assign(**in_50), *spectral),
        "Spectra": beside(spectra.assign(**in_50), *spectral),
        "PGV": beside(
            pgv.astype({"pgv_cm_s": float}).assign(**in_30),
            *("pgv_curves", "probability", "site", "pgv_cm_s", *in_30),
        ),
        "Intensity": beside(
            cities.assign(intensity="6-", **in_30),
            *("intensity", "probability", "site", "intensity", *in_30),
        ),
    }


def scores(rows: pd.DataFrame) -> dict[str, float]:
    """How near `ours` comes."""
    ratio = rows["ours"] / rows["official"]
    factor = np.maximum(ratio, 1 / ratio)
    return {
        "values": len(rows),
        "mean ratio": ratio.mean(),
        "least": ratio.min(),
        "largest": ratio.max(),
        "within 1.5": (factor <= 1.5).sum(),
        "within 2": (factor <= 2).sum(),
        "rank correlation": rows["ours"].corr(rows["official"], method="spearman"),
    }


def main() -> None:
    """Print the scores, and every value."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--study", type=Path)
    arguments = parser.parse_args()
    more = yaml.safe_load(arguments.study.read_text()) if arguments.study else {}
    found = compare(arguments.folder, arguments.out, more)
    print(pd.DataFrame({name: scores(rows) for name, rows in found.items()}).T.round(2).to_string())
    for name, rows in found.items():
        shown = rows.filter(["site", "period_s", "pgv_cm_s", "official", "ours"])
        shown = shown.assign(ratio=rows["ours"] / rows["official"])
        print(f"\n{name}\n{shown.to_string(index=False, float_format='{:.3g}'.format)}")


if __name__ == "__main__":
    main()
