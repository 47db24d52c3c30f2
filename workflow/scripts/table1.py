from plumbing.job import load, load_each, save_table
from tlets.tables import table1

record, curve_fits = load(snakemake.input.record), load_each(snakemake.input.curve_fits)
save_table(table1(record, curve_fits), snakemake.output, record.origin)
