from plumbing.job import load, load_each, save_table
from tlets.tables import table3

record, observed = load(snakemake.input.record), load(snakemake.input.observed)
table = table3(record, observed, load_each(snakemake.input.simulated), snakemake.params.estimator)
save_table(table, snakemake.output, record.origin)
