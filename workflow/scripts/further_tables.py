from compendium.saved_study import saved_study
from compendium.study_tables import further_tables
from plumbing.job import Job
from tlets.estimate.intervals import Uncertainty

job = Job(snakemake)
study = saved_study(job)
study.uncertainty = job.load(job.input.uncertainty, Uncertainty)
for name, (table, is_ours) in further_tables(study).items():
    job.save_table(table, study.record.origin, job.output[name], is_ours)
