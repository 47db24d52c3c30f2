from compendium.authors import check_authors
from compendium.preprocess import preprocess
from plumbing.job import Job

job = Job(snakemake)
published = job.params.published
record = preprocess(job.params.site | {"season": published["season"]})
job.save(check_authors(record, published, job.params.seed))
