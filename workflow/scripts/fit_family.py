from plumbing.job import load, save, settings
from tlets.estimate.families import PAPER_FAMILIES, family_from_file, fit_family

name, own = snakemake.wildcards.family, snakemake.params.own
family = family_from_file(name, own["file"]) if own else PAPER_FAMILIES[name]
record, gpd, tpdf = load(snakemake.input.record), load(snakemake.input.gpd), load(snakemake.input.tpdf)
save(fit_family(record, gpd, tpdf, family, settings()), snakemake.output[0])
