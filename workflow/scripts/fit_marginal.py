from plumbing.runner import run_job
from tlets.estimate import marginal
from tlets.estimate.anomalies import Record


def fit_marginal(record: Record, threshold_quantile: float) -> marginal.GPD:
    """Only the tail is saved, because the rest of the law is the record itself."""
    return marginal.fit_marginal(record.anomalies, threshold_quantile).gpd


run_job(snakemake, fit_marginal)
