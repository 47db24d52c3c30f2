from compendium.conclusion_tables import (
    conclusions_figure,
    conclusions_table,
    rejections_table,
)
from compendium.conclusions import Conclusions
from plumbing.job import Job

job = Job(snakemake)
concluded = [job.load(path, Conclusions) for path in job.input.concluded]
job.save_table(conclusions_table(concluded), paths=job.output.table, ours=True)
job.save_table(rejections_table(concluded), paths=job.output.rejections, ours=True)
job.save_figure(conclusions_figure(concluded), job.output.figure)
