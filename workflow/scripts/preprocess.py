from compendium.preprocess import preprocess
from plumbing.job import Job

job = Job(snakemake)
record = preprocess(job.params.study, job.params.gaps)
job.made_from = record.marks
job.save(record)
