from plumbing.job import Job
from tlets.claims import Checked, figures
from tlets.claims.grid import GridFits
from tlets.claims.simulated import Bias, FromPublished, Recovery
from tlets.claims.tables import claims

job = Job(snakemake)
groups = job.load_each(job.input.checks, Checked)
job.save_table(claims(list(groups.values())), paths=job.output.claims)

published = job.params.published
simulated = job.load(job.input.published, FromPublished)
drawn = {
    "published_runs": figures.published_runs(simulated, published),
    "published_tpdf": figures.published_tpdf(simulated, published),
    "bias": figures.bias(job.load(job.input.bias, Bias)),
    "recovery": figures.recovery(job.load(job.input.recovery, Recovery)),
    "calibration": figures.calibration(job.load(job.input.grid, GridFits)),
}
for name, figure in drawn.items():
    job.save_figure(figure, job.output[name])
