if __name__ == "__main__":  # a station's own process may import this file again
    from plumbing.job import Job
    from tlets_stations.network.local import station_job

    job = Job(snakemake)
    key, study = job.wildcards.key, job.params.study
    job.save(station_job(key, study, "results/network", job.settings))
