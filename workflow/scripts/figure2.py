from plumbing.job import load, load_each, save_figure
from tlets.figures.figure2 import figure2

record, tpdf = load(snakemake.input.record), load(snakemake.input.tpdf)
curve_fits = load_each(snakemake.input.curve_fits)
save_figure(figure2(record, tpdf, curve_fits, snakemake.params.estimator), snakemake.output)
