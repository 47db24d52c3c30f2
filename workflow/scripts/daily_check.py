from plumbing.job import load
from tlets_files.storage import write_files
from tlets_stations.study.pipeline import DAILY_CHECK
from tlets_stations.study.saving import output_files

record, daily = load(snakemake.input.record), load(snakemake.input.daily)
write_files("results/march_afb", output_files([DAILY_CHECK], record.origin, record=record, daily=daily))
