from plumbing.job import save, settings
from tlets_stations.change.attribution import attribute

save(attribute(snakemake.params.site, snakemake.params.design, settings()), snakemake.output[0])
