from plumbing.job import save
from tlets.claims.grid import fit_grid

save(fit_grid(snakemake.params.seed, snakemake.params.replicates), snakemake.output[0])
