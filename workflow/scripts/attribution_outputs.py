from plumbing.job import load_each
from tlets_files.storage import json_text, write_files
from tlets_stations.change.attribution import Attribution, summarise_sites
from tlets_stations.study.pipeline import ATTRIBUTION_OUTPUTS
from tlets_stations.study.saving import output_files

sites, params = load_each(snakemake.input.sites, Attribution), snakemake.params
summary = {"summary.json": json_text(summarise_sites(sites, params.design, params.seed), indent=1)}
write_files(params.folder, output_files(ATTRIBUTION_OUTPUTS, sites=sites) | summary)
