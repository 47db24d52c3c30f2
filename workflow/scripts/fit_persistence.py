from tlets.analysis.actual.model import fit_persistence
from tlets.study.jobs.runner import run_job

run_job(snakemake, fit_persistence)
