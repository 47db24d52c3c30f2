from compendium.saved_study import known_families
from plumbing.job import Job
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Estimate
from tlets.estimate.marginal import GPD
from tlets.estimate.simulate import simulate

job = Job(snakemake)
record = job.load(job.input.record, Record)
gpd = job.load(job.input.gpd, GPD)
estimate = job.load(job.input.estimate, Estimate)
family = known_families(job.params.own)[job.wildcards.family]
simulation = simulate(
    record,
    gpd,
    family,
    estimate,
    levels=job.settings.levels,
    replicates=job.settings.replicates,
    seed=job.settings.seed,
)
job.save(simulation)
