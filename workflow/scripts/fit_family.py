from compendium.saved_study import known_families
from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.families import fit_family
from tlets.estimate.marginal import GPD
from tlets.estimate.tpdf import TPDF

job = Job(snakemake)
record = job.load(job.input.record, Record)
gpd = job.load(job.input.gpd, GPD)
tpdf = job.load(job.input.tpdf, TPDF)
family = known_families(job.params.own)[job.wildcards.family]
job.save(fit_family(record, gpd, tpdf, family, job.settings))
