from compendium.daily_table import daily_table
from plumbing.job import Job
from tlets.estimate.anomalies import Record

job = Job(snakemake)
record = job.load(job.input.record, Record)
daily = job.load(job.input.daily, Record)
job.save_table(daily_table(record, daily), record.origin, ours=True)
