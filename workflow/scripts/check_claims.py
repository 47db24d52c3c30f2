from tlets.study.jobs.runner import run_job
from tlets.theory.estimator import check_bias, check_recovery
from tlets.theory.exact import check_exact
from tlets.theory.limits import check_limits

CHECKS = {"exact": check_exact, "limits": check_limits, "bias": check_bias, "recovery": check_recovery}
run_job(snakemake, CHECKS[snakemake.wildcards.group])
