from plumbing.job import load, load_each, save_table
from tlets.claims.tables import comparison

record, gpd, tpdf = load(snakemake.input.record), load(snakemake.input.gpd), load(snakemake.input.tpdf)
diagnostics, observed = load(snakemake.input.diagnostics), load(snakemake.input.observed)
curves, fits = load_each(snakemake.input.curve_fits), load_each(snakemake.input.fits)
published, simulated = snakemake.params.published, load_each(snakemake.input.simulated)
table = comparison(published, record, gpd, tpdf, diagnostics, curves, observed, fits, simulated)
save_table(table, snakemake.output, record.origin)
