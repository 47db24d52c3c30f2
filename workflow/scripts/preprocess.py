from plumbing.job import Job
from compendium.preprocess import preprocess

job = Job(snakemake)
record = preprocess(job.params.study, job.params.gaps)
job.made_from = record.marks
job.save(record)
