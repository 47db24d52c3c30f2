from pathlib import Path

from compendium.preprocess import parts_of_study
from plumbing.job import Job
from tlets._support.storage import write_files
from tlets.estimate.anomalies import Record
from tlets_stations.analysis import Analysis
from tlets_stations.record.screening import note_faulty_parts

job = Job(snakemake)
folder = Path("results", job.wildcards.study)
record = job.load(job.input.record, Record)
note_faulty_parts(record, parts_of_study(job.params.study))
result = Analysis(record, job.settings)
result.ask(job.params.question)
files = result.files(with_paper=False, every_form=True)
files["fit/station_summary.json"] = files.pop("summary.json")

# Only some studies have these, so the rule cannot declare them, or clear them away.
for name in ("answer", "answers", "months", "faults"):
    for path in folder.glob(f"*/{name}.*"):
        path.unlink()
write_files(folder, files)
