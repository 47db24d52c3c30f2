from tlets.analysis.skill.clustering import measure_clustering
from tlets.study.jobs.runner import run_job

run_job(snakemake, measure_clustering)
