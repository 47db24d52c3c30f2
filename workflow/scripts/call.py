"""For a rule that names its function in its params."""

from pkgutil import resolve_name

from plumbing.runner import run_job

if __name__ == "__main__":  # a station's own process may import this file again
    run_job(snakemake, resolve_name(snakemake.params.function))
