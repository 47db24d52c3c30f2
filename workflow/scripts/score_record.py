from compendium.preprocess import preprocess
from plumbing.job import Job
from tlets_stations.study.validating import score_record

job = Job(snakemake)
record = preprocess(job.params.study, job.settings.gaps)
job.save(score_record(record, job.settings))
