from plumbing.job import load, save, settings
from tlets.estimate.tpdf import estimate_tpdf

record, gpd = load(snakemake.input.record), load(snakemake.input.gpd)
max_lag, params = settings().max_lag, snakemake.params  # a daily record has its own lags
save(estimate_tpdf(record, gpd, max_lag, params.radial_quantile, params.bias_correction), snakemake.output[0])
