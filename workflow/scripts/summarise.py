from compendium.saved_study import saved_study
from plumbing.job import Job
from tlets._support.storage import json_text, read_json, write_files
from tlets.estimate.intervals import Uncertainty
from tlets.estimate.summary import paper_summary

job = Job(snakemake)
study = saved_study(job)
summary = paper_summary(study, list(study.known_fits))
summary["uncertainty"] = job.load(job.input.uncertainty, Uncertainty)
for path in job.input.answers:  # the station tool's keys, if it is there
    summary = read_json(path) | summary
write_files(".", {job.output[0]: json_text(summary, indent=1)})
