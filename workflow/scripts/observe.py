from plumbing.job import load, save
from tlets.estimate.runs_and_sums import observe

record = load(snakemake.input.record)
save(observe(record, snakemake.params.levels), snakemake.output[0])
