from plumbing.job import settings
from tlets._support.files import write_text
from tlets_stations.study.reproduction import reproduction

files = dict(snakemake.input.items())
write_text(snakemake.output[0], reproduction("results", files, settings(), **snakemake.params))
