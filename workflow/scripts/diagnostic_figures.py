from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.diagnostics import diagnose
from tlets.estimate.marginal import GPD
from tlets.estimate.tpdf import TPDF
from tlets.figures.diagnostics import chi, gpd_qq, mean_residual_life, two_sided_tpdf

job = Job(snakemake)
record = job.load(job.input.record, Record)
gpd = job.load(job.input.gpd, GPD)
tpdf = job.load(job.input.tpdf, TPDF)
checks = diagnose(record, gpd)
job.save_figure(mean_residual_life(record, gpd, checks), job.output.mean_residual_life)
job.save_figure(gpd_qq(record, gpd, checks), job.output.gpd_qq)
job.save_figure(chi(record, checks), job.output.chi)
job.save_figure(two_sided_tpdf(record, tpdf), job.output.two_sided_tpdf)
