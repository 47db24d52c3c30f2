from plumbing.job import save, settings
from tlets_stations.study.jobs import conclude_station

save(conclude_station(snakemake.params.study, settings()), snakemake.output[0])
