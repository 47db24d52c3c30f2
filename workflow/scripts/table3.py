from compendium.saved_study import known_families
from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Estimate
from tlets.estimate.runs_and_sums import Observed
from tlets.estimate.simulate import Simulation
from tlets.tables import table3

job = Job(snakemake)
record = job.load(job.input.record, Record)
observed = job.load(job.input.observed, Observed)
fits = job.load_each(job.input.fits, Estimate)
simulated = job.load_each(job.input.simulated, Simulation)
families = known_families(job.params.own)
table = table3(record, observed, simulated, fits, job.settings.estimator, families)
job.save_table(table, record.origin)
