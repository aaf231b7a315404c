"""A study's sources as it asks for them to be read. A rule needs `SOURCE_KEYS`."""

from dataclasses import replace

from taishin.core.errors import InputError
from taishin.seismicity.jshis.download import JshisOptions
from taishin.seismicity.nrml.read import NrmlOptions
from taishin.seismicity.read import read_sources
from taishin.seismicity.sources import Source
from taishin.study.schema import Study
from taishin.study.source_files import RegionSettings


def study_sources(study: Study) -> tuple[Source, ...]:
    """With each region's own models and distances."""
    regions = study.nrml.regions
    tectonics = {name: region.tectonic for name, region in regions.items()}
    nrml = NrmlOptions(study.nrml.magnitude_bin, study.nrml.investigation_time_yr, tectonics)
    sources = read_sources(study.sources, nrml, JshisOptions(**dict(study.jshis)))
    present = sorted({source.region for source in sources} - {""})
    for name in regions.keys() - present:
        cause = f"no source is in this region; theirs are {', '.join(present) or 'not named'}"
        raise InputError(cause, key=f"nrml.regions.{name}")
    return tuple(_in_region(source, regions.get(source.region)) for source in sources)


def _in_region(source: Source, region: RegionSettings | None) -> Source:
    if region is None or not (region.models or region.max_distance_km):
        return source
    cutoff = replace(source.cutoff, by_magnitude=region.max_distance_km or ())
    return replace(source, models=tuple((region.models or {}).items()), cutoff=cutoff)
