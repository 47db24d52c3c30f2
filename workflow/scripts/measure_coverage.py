from plumbing.job import save, settings
from tlets_stations.coverage.answers import measure_coverage

save(measure_coverage(snakemake.wildcards.case, snakemake.params.records, settings()), snakemake.output[0])
