"""A Parquet file as tab-separated text, so that it takes the same path as any other table."""

import io

from tlets.core.errors import InputError
from tlets.records.readers.source import Source, check_columns, check_rows, check_size


def parquet_as_text(source: Source) -> bytes:
    try:
        from pyarrow import ArrowException, parquet
    except ImportError:
        raise InputError("reading Parquet needs pyarrow; run: pip install 'tlets[parquet]'") from None
    with source.open() as file:
        content = io.BytesIO(file.read())
    text = io.BytesIO()
    try:
        stored = parquet.ParquetFile(content)
        check_rows(stored.metadata.num_rows)
        check_columns(stored.metadata.num_columns)
        for batch in stored.iter_batches():
            rows = batch.to_pandas(ignore_metadata=True)  # so that an index is a column like the others
            rows = rows.rename(columns=lambda name: "index" if name.startswith("__index_level_") else name)
            rows.to_csv(
                text, sep="\t", index=False, header=not text.tell(), date_format="%Y-%m-%dT%H:%M:%S%z"
            )
            check_size(text.tell())
    except (ArrowException, OSError) as error:
        raise InputError(f"the Parquet file is damaged ({error}); write it again") from None
    return text.getvalue()
