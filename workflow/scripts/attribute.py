from compendium.companion import attribute
from compendium.preprocess import preprocess
from plumbing.job import Job

job = Job(snakemake)
site, design, settings = job.params.site, job.params.design, job.settings
record = preprocess(site | {"season": design["season"]})
job.save(attribute(record, site["event"], design, settings.seed, settings.n_resamples))
