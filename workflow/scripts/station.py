if __name__ == "__main__":  # a station's own process may import this file again
    from plumbing.job import save, settings
    from tlets_stations.network.local import station_job

    outcome = station_job(snakemake.wildcards.key, snakemake.params.study, "results/network", settings())
    save(outcome, snakemake.output[0])
