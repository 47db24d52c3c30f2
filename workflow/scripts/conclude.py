from plumbing.job import Job
from compendium.preprocess import preprocess
from compendium.conclusions import conclude

job = Job(snakemake)
record = preprocess(job.params.study, job.settings.gaps)
job.save(conclude(record, job.settings))
