from plumbing.job import load, save_figure
from tlets.figures.figure3 import figure3

record, observed = load(snakemake.input.record), load(snakemake.input.observed)
save_figure(figure3(record, observed, load(snakemake.input.synthetic)), snakemake.output)
