from tlets.analysis.uncertainty.intervals import measure_uncertainty
from tlets.study.jobs.runner import run_job

run_job(snakemake, measure_uncertainty)
