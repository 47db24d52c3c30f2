from plumbing.job import load, save_figure
from tlets.figures.figure1 import figure1

record, observed = load(snakemake.input.record), load(snakemake.input.observed)
save_figure(figure1(record, observed), snakemake.output)
