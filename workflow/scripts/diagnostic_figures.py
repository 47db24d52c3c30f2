from plumbing.job import load, save_figure
from tlets.figures.diagnostics import chi, gpd_qq, mean_residual_life, two_sided_tpdf

record, gpd = load(snakemake.input.record), load(snakemake.input.gpd)
tpdf, diagnostics = load(snakemake.input.tpdf), load(snakemake.input.diagnostics)
save_figure(mean_residual_life(record, gpd, diagnostics), snakemake.output.mean_residual_life)
save_figure(gpd_qq(record, gpd, diagnostics), snakemake.output.gpd_qq)
save_figure(chi(record, diagnostics), snakemake.output.chi)
save_figure(two_sided_tpdf(record, tpdf), snakemake.output.two_sided_tpdf)
