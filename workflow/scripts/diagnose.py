from plumbing.job import load, save
from tlets.estimate.diagnostics import diagnose

save(diagnose(load(snakemake.input.record), load(snakemake.input.gpd)), snakemake.output[0])
