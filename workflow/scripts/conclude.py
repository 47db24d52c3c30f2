from compendium.conclusions import conclude
from compendium.preprocess import preprocess
from plumbing.job import Job

job = Job(snakemake)
record = preprocess(job.params.study, job.settings.gaps)
job.save(conclude(record, job.settings))
