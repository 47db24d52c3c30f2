from plumbing.job import save
from tlets.claims.exact import check_exact
from tlets.claims.simulated import check_bias, check_limits, check_published, check_recovery

checks = {"exact": check_exact, "limits": check_limits, "bias": check_bias, "recovery": check_recovery}
if snakemake.wildcards.topic == "published":
    save(check_published(snakemake.params.published, snakemake.params.seed), snakemake.output[0])
else:
    save(checks[snakemake.wildcards.topic](snakemake.params.seed), snakemake.output[0])
