from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.curves import CurveFit
from tlets.tables import table1

job = Job(snakemake)
record = job.load(job.input.record, Record)
curve_fits = job.load_each(job.input.curve_fits, CurveFit)
job.save_table(table1(record, curve_fits), record.origin)
