"""Join the batches of each output table, in order."""

import shutil

import pyarrow.parquet as pq

from taishin.pipeline.job import Job
from taishin.tables import parquet


def run(job: Job) -> None:
    """Each output is made of the inputs that have its path under a batch's folder."""
    for output in job.outputs:
        batches = [path for path in job.inputs if path.parts[2:] == output.parts]
        notes = [note for path in batches for note in parquet.read_notes(path)]
        digests: dict[str, str] = {}
        for path in batches:
            digests |= parquet.read_input_digests(path)
        with job.writing(output.as_posix(), notes) as draft:
            if len(batches) == 1:
                shutil.copyfile(batches[0], draft)
            else:
                parts = (pq.read_table(path) for path in batches)
                parquet.write_parts(draft, parts, parquet.provenance(digests, notes))
