from plumbing.job import load, save
from tlets.estimate.families import PAPER_FAMILIES
from tlets.estimate.simulate import synthesise

record, gpd = load(snakemake.input.record), load(snakemake.input.gpd)
family, estimate = PAPER_FAMILIES["transformed_linear"], load(snakemake.input.estimate)
save(synthesise(record, gpd, family, estimate, snakemake.params.seed), snakemake.output[0])
