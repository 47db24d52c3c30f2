"""The paper's steps on other records, as far as its conclusions need them."""

from tlets._support.settings import Settings
from tlets_files.downloads.sources import Study, own_file, station_file
from tlets_files.preprocess import preprocess
from tlets_stations.skill.conclusions import Conclusions, conclude
from tlets_stations.study.paper import PaperSteps


def conclude_station(study: Study, settings: Settings, threads: int = 1) -> Conclusions:
    record = preprocess(own_file(study) or station_file(study), study, settings)
    return PaperSteps(record, settings, threads).call(conclude)
