from tlets.analysis.paper.observed import fit_tail
from tlets.study.jobs.runner import run_job

run_job(snakemake, fit_tail)
