from plumbing.job import Job
from tlets.claims.exact import check_exact
from tlets.claims.simulated import (
    check_bias,
    check_limits,
    check_published,
    check_recovery,
)

job = Job(snakemake)
seed = job.params.seed
checks = {
    "exact": lambda: check_exact(seed),
    "limits": lambda: check_limits(seed),
    "published": lambda: check_published(job.params.published, seed),
    "bias": lambda: check_bias(seed),
    "recovery": lambda: check_recovery(seed),
}
job.save(checks[job.wildcards.topic]())
