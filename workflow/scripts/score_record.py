from plumbing.job import save, settings
from tlets_stations.study.validating import score_station

save(score_station(snakemake.params.study, settings()), snakemake.output[0])
