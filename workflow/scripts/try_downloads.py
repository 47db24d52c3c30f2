from compendium.records import try_downloads
from plumbing.job import Job
from tlets._support.files import write_text

job = Job(snakemake)
write_text(job.output[0], try_downloads(job.params.studies))
