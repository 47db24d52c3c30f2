from plumbing.job import Job
from tlets.claims.grid import fit_grid

job = Job(snakemake)
job.save(fit_grid(job.settings.seed, job.settings.replicates))
