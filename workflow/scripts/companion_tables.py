from compendium.companion import Attribution
from compendium.companion_tables import days_figure, risk_table
from plumbing.job import Job
from tlets._support.storage import json_text, write_files

job = Job(snakemake)
sites = job.load_each(job.input.sites, Attribution)
job.save_table(risk_table(sites), paths=job.output.table)
job.save_figure(days_figure(sites), job.output.figure)
summary = {"sites": sites, "settings": job.params.design, "seed": job.params.seed}
write_files(".", {job.output.summary: json_text(summary, indent=1)})
