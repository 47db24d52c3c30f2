"""A network on one machine, and one station of it as a job of the workflow."""

from collections.abc import Mapping
from pathlib import Path

from tlets._support.errors import InputError
from tlets._support.settings import Settings
from tlets_files.downloads.listing import Study, describe_failures
from tlets_stations.folder import check_free, manifest, publish, tell_replaced
from tlets_stations.network.station import analyse_station
from tlets_stations.outputs.pages.network import index
from tlets_stations.outputs.tables.network import Outcome
from tlets_stations.study.pipeline import NETWORK_OUTPUTS
from tlets_stations.study.saving import Files, output_files
from tlets_stations.workers import Failure, in_processes

SUBJECT = {"command": "network"}


def analyse_network(
    stations: Mapping[str, Study], out: Path, settings: Settings, jobs: int, force: bool
) -> list[Outcome]:
    check_free(out, SUBJECT, force)
    if (
        manifest(out)["subject"] != SUBJECT
    ):  # claim the folder first, so that an interrupted run may resume
        tell_replaced(publish(out, {}, SUBJECT, force))
    outcomes = analyse_stations(stations, out, settings, jobs, force)
    tell_replaced(publish(out, network_files(outcomes), SUBJECT, force))
    return outcomes


def network_files(outcomes: list[Outcome]) -> Files:
    files = output_files(NETWORK_OUTPUTS, outcomes=outcomes)
    return files | {"index.html": index(outcomes, files["figures/stations.png"])}


def station_job(key: str, study: Study, out: str, settings: Settings) -> Outcome:
    return analyse_stations({key: study}, Path(out), settings, 1, force=True)[0]


def check_outcomes(outcomes: list[Outcome], out: str) -> str:
    """Fail if a station did, and forget its outcome, so that the next run tries it again."""
    for outcome in outcomes:
        if outcome.problem:
            Path(out, "stations", outcome.key, "outcome.json").unlink()
    if failures := describe_failures(
        {outcome.key: outcome.problem for outcome in outcomes}
    ):
        raise InputError(f"{failures}\nThe others are in {out}/index.html")
    return f"All {len(outcomes)} stations were analysed.\n"


def analyse_stations(
    stations: Mapping[str, Study], out: Path, settings: Settings, jobs: int, force: bool
) -> list[Outcome]:
    tasks = {
        key: (key, study, out / "stations" / key, settings, force)
        for key, study in stations.items()
    }
    return [
        Outcome(key, stations[key].get("name", key), result.reason)
        if isinstance(result, Failure)
        else result
        for key, result in in_processes(analyse_station, tasks, jobs).items()
    ]
