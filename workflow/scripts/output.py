from pathlib import Path

from tlets.study.jobs.runner import run_job
from tlets.study.pipeline import output_of_rule

output = output_of_rule(snakemake.rule, Path(snakemake.output[0]).stem)
run_job(snakemake, output.function, output.labelled)
