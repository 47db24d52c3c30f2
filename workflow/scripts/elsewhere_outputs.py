from plumbing.job import load
from tlets_files.storage import write_files
from tlets_stations.skill.conclusions import Conclusions
from tlets_stations.study.pipeline import ELSEWHERE_OUTPUTS
from tlets_stations.study.saving import output_files

concluded = [load(path, Conclusions) for path in snakemake.input.concluded]
write_files("results/conclusions_elsewhere", output_files(ELSEWHERE_OUTPUTS, concluded=concluded))
