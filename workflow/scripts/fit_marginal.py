from plumbing.job import load, save
from tlets.estimate.marginal import fit_gpd

record = load(snakemake.input.record)
save(fit_gpd(record.anomalies, snakemake.params.threshold_quantile), snakemake.output[0])
