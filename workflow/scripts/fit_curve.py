from plumbing.job import load, save, settings
from tlets.estimate.curves import fit_curve

record, gpd, tpdf = load(snakemake.input.record), load(snakemake.input.gpd), load(snakemake.input.tpdf)
save(fit_curve(record, gpd, tpdf, snakemake.wildcards.curve, settings()), snakemake.output[0])
