from tlets.study.elsewhere import conclude_station
from tlets.study.jobs.runner import run_job

run_job(snakemake, conclude_station)
