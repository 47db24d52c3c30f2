from compendium.page import reproduction_page
from plumbing.job import Job
from tlets._support.files import write_text

job = Job(snakemake)
write_text(job.output[0], reproduction_page(job))
