from pathlib import Path

from plumbing.job import Job
from tlets import InputError
from tlets._support.files import write_text
from tlets_files.downloads.listing import describe_failures
from tlets_stations.report.network import Outcome

job = Job(snakemake)
problems = {}
for path in job.input.outcomes:
    outcome = job.load(path, Outcome)
    problems[outcome.key] = outcome.problem
    if outcome.problem:
        Path(path).unlink()  # so that the next run tries the station again
failures = describe_failures(problems)
if failures:
    raise InputError(f"{failures}\nThe others are in results/network/index.html")
write_text(job.output[0], f"All {len(problems)} stations were analysed.\n")
