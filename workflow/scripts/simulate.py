from plumbing.job import load, save
from tlets.estimate.families import PAPER_FAMILIES, family_from_file
from tlets.estimate.simulate import simulate

name, own = snakemake.wildcards.family, snakemake.params.own
family = family_from_file(name, own["file"]) if own else PAPER_FAMILIES[name]
record, gpd = load(snakemake.input.record), load(snakemake.input.gpd)
estimate, params = load(snakemake.input.estimate), snakemake.params
simulation = simulate(record, gpd, family, estimate, params.levels, params.replicates, params.seed)
save(simulation, snakemake.output[0])
