from plumbing.job import save, settings
from tlets_files.preprocess import preprocess

file = snakemake.params.own_file or snakemake.input.downloaded
record = preprocess(file, snakemake.params.study, settings())
save(record, snakemake.output[0], record.marks)
