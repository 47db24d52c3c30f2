from tlets.study.jobs.runner import run_job
from tlets.study.network.local import station_job

if __name__ == "__main__":  # a station's own process imports this file again
    run_job(snakemake, station_job)
