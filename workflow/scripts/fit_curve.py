from plumbing.job import load, save
from tlets.estimate.least_squares import fit_curve

tpdf = load(snakemake.input.tpdf)
save(fit_curve(tpdf, snakemake.wildcards.curve, snakemake.params.order), snakemake.output[0])
