from plumbing.job import load, save_figure
from tlets.claims.figures import bias, calibration, published_runs, published_tpdf, recovery
from tlets.claims.grid import GridFits
from tlets.claims.simulated import Bias, FromPublished, Recovery

simulated = load(snakemake.input.published, FromPublished)
save_figure(published_runs(simulated, snakemake.params.published), snakemake.output.published_runs)
save_figure(published_tpdf(simulated, snakemake.params.published), snakemake.output.published_tpdf)
save_figure(bias(load(snakemake.input.bias, Bias)), snakemake.output.bias)
save_figure(recovery(load(snakemake.input.recovery, Recovery)), snakemake.output.recovery)
save_figure(calibration(load(snakemake.input.grid, GridFits)), snakemake.output.calibration)
