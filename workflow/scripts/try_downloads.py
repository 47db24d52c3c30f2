import plumbing.job  # noqa: F401  # starts the log
from tlets._support.files import write_text
from tlets_files.downloads.sources import try_downloads

write_text(snakemake.output[0], try_downloads(snakemake.params.studies))
