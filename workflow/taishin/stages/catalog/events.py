"""Read, merge, convert and decluster the catalogue."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np
import pandas as pd

from taishin.catalog.build import Part, build_catalog
from taishin.catalog.dates import TimeOptions
from taishin.catalog.extent import Declared
from taishin.catalog.magnitudes import Relation
from taishin.catalog.match import Tolerance
from taishin.catalog.read import read_catalog
from taishin.catalog.times import to_pandas
from taishin.core.notes import Note, Text, listed
from taishin.pipeline.job import Job
from taishin.study.catalog import DatedFile
from taishin.tables.catalog import COVERAGE, EVENTS, SET_ASIDE


def run(job: Job) -> None:
    """The job's files are the catalogue's, and its `parts` say what is stated of each.

    `impossible` and `other_query` are of the download among them, if there is one.
    """
    settings, parts = job.study.catalog, []
    notes: list[Note] = []
    impossible = pd.DataFrame()
    for path, stated in zip(job.files, job.arguments["parts"], strict=True):
        file = DatedFile(file=path, **stated)
        reading = read_catalog(path, TimeOptions(file.utc_offset_h, file.date_order), file.name)
        declared = Declared(file.bounds, file.start, file.end or file.fetched, file.min_mag)
        parts.append(Part(file.name, reading.events, declared, file.mag_type))
        notes += reading.notes
        if file.fetched:
            notes += _download_notes(job, file)
            impossible = pd.DataFrame({"detail": job.arguments["impossible"]}).assign(
                catalog=file.name, event_id="", mag_type="", reason="impossible"
            )
    catalog = build_catalog(
        parts,
        [Relation(**dict(relation)) for relation in settings.to_mw],
        tolerance=Tolerance(**dict(settings.match)),
        unconverted=settings.unconverted,
        decluster=settings.decluster,
        foreshock_window=settings.foreshock_window,
        rupture_windows=job.arguments["rupture_windows"],
    )
    events = catalog.events.frame().assign(
        mw=catalog.mw, mw_basis=catalog.mw_basis, mainshock=catalog.mainshock
    )
    job.write(EVENTS, events[EVENTS.names], [*notes, *catalog.notes])
    aside = catalog.set_aside.frame()
    job.write(SET_ASIDE, pd.concat([aside, impossible]) if len(impossible) else aside)
    coverage = pd.DataFrame(map(asdict, catalog.coverages))
    for end in ("start", "end"):
        coverage[end] = to_pandas(np.array([getattr(c, end) for c in catalog.coverages]))
    job.write(COVERAGE, coverage)


def _download_notes(job: Job, file: DatedFile) -> Iterator[Note]:
    if file.end:
        text = Text(
            f"The service has no earthquake from {file.end} on, a silence too long to be chance. "
            "The observation period ends there, and later earthquakes are missing.",
            f"配信元には {file.end} 以降の地震がなく、偶然とは考えにくい。"
            "観測期間は同日までとした。それ以降の地震は含まれていない。",
        )
        yield Note("warning", "service_silent", text)
    if rows := job.arguments["impossible"]:
        shown = listed([f"[{row}]" for row in rows], 3)
        text = Text(
            f"Impossible rows in the download were set aside: {shown.en}.",
            f"取得したカタログのうち、ありえない値をもつ行を除外した：{shown.ja}。",
        )
        yield Note("warning", "download_impossible_rows", text)
    for key, then, now in job.arguments["other_query"]:
        text = Text(
            f"The snapshot was fetched with {key} {then}, but the study has {now}. The results "
            "follow the snapshot; only a new one from taishin update follows the study.",
            f"スナップショットは {key} を {then} として取得したものだが、設定は {now} である。"
            "結果はスナップショットによる。設定に合わせるには taishin update で取得し直すこと。",
        )
        yield Note("warning", "snapshot_other_query", text)
