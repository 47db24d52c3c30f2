from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.check import check_fit
from tlets.estimate.families import PAPER_FAMILIES, Estimate
from tlets.figures.check import model_checks
from tlets.model_check import checks_table

job = Job(snakemake)
record = job.load(job.input.record, Record)
steps = record.steps(job.settings.reach)
checks = {}
for name, estimate in job.load_each(job.input.fits, Estimate).items():
    checks[name] = check_fit(steps, PAPER_FAMILIES[name], estimate, job.settings.seed)
job.save_figure(model_checks(record, checks), job.output.figure)
job.save_table(checks_table(record, checks), record.origin, job.output.table, ours=True)
