from compendium.saved_study import saved_study
from compendium.study_tables import comparison_table
from plumbing.job import Job

job = Job(snakemake)
study = saved_study(job)
job.save_table(comparison_table(study, job.params.published), study.record.origin)
