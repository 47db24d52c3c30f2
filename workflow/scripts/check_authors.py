from plumbing.job import save
from tlets_stations.change.authors import check_authors

params = snakemake.params
save(check_authors(params.site, params.published, params.values_file, params.seed), snakemake.output[0])
