from plumbing.job import load, save_table
from tlets.claims import Checked
from tlets.claims.tables import claims

save_table(claims([load(path, Checked) for path in snakemake.input.checks]), snakemake.output)
