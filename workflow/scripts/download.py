import plumbing.job  # noqa: F401  # starts the log
from tlets_files.downloads.sources import download
from tlets_files.storage import copy

copy(download(snakemake.params.study), snakemake.output[0])
