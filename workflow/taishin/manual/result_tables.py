"""The reference of the result tables."""

import pkgutil
from importlib import import_module

import taishin.tables
from taishin.kinds import FRAGILITY_KINDS
from taishin.manual.markdown import page, table
from taishin.pipeline.folder import STAGES
from taishin.tables.definition import Table
from taishin.tables.parquet import FORMAT_VERSION

_INTRODUCTION = f"""\
Results are long-form Parquet files under the output folder. A value that does not exist is null,
never zero or a bound. `manifest.json` lists the tables that the latest study produced. The
[glossary](../glossary.md) has the terms and symbols.

Any `status` of a site or a map's point may also be `not_covered`: it lies outside the ground that
the sources declare complete. Such values as it has are given, and may be far on the unsafe side.

Each file's metadata holds `taishin.format_version` ({FORMAT_VERSION}), `taishin.program_version`,
`taishin.input_digests` (the SHA-256 of its files, input tables, settings and code) and
`taishin.notes` (the warnings and assumptions that affect it, in English and Japanese)."""


def all_tables() -> list[Table]:
    """Every table that is defined, in the order of the stages."""
    found = {
        value.path: value
        for module in pkgutil.iter_modules(taishin.tables.__path__)
        for value in vars(import_module(f"taishin.tables.{module.name}")).values()
        if isinstance(value, Table)
    } | {kind.fragility.path: kind.fragility for kind in FRAGILITY_KINDS}
    rank = {stage: index for index, stage in enumerate(STAGES)}
    return [found[p] for p in sorted(found, key=lambda p: (rank.get(p.split("/")[0], 99), p))]


def result_tables_page() -> str:
    """The text of `docs/reference/tables.md`."""
    blocks = [_INTRODUCTION]
    for result in all_tables():
        rows = (
            (
                f"`{column.name}`",
                column.type + (" or null" if column.optional else ""),
                column.unit,
                f"{column.label.en}. {column.meaning}".strip(),
            )
            for column in result.columns
        )
        blocks += [f"## `{result.path}`", f"{result.title.en}. {result.meaning}"]
        blocks.append(table(("Column", "Type", "Unit", "Meaning"), rows))
    return page("Result tables", blocks)
