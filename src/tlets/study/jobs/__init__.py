"""What the Snakemake workflow needs from the library. Nothing here imports Snakemake."""
