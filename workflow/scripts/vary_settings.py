from tlets.analysis.uncertainty.sensitivity import vary_settings
from tlets.study.jobs.runner import run_job

run_job(snakemake, vary_settings)
