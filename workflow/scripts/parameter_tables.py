from plumbing.job import load, load_each, save_table
from tlets.tables import marginal, models

record, gpd = load(snakemake.input.record), load(snakemake.input.gpd)
save_table(marginal(record, gpd), snakemake.output.marginal, record.origin)
save_table(models(record, load_each(snakemake.input.fits)), snakemake.output.models, record.origin)
