from tlets.study.jobs.runner import run_job
from tlets.study.network.station import score_station

run_job(snakemake, score_station)
