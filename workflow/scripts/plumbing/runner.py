"""Running one rule: load its inputs, call its function, and save what comes back."""

import gc
import logging
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import asdict, is_dataclass, replace
from pathlib import Path
from typing import Any, get_args, get_origin, get_type_hints

from tlets._support.process import tune_memory

from tlets._support.errors import OUT_OF_MEMORY, InputError
from tlets._support.files import whole_file, write_text
from tlets._support.settings import Settings, options_of
from tlets.estimate.anomalies import Record
from tlets_files.storage import check_belongs, copy, json_text, load_part, part_text, plain

MARKS = ("code", "watch")  # these only tell Snakemake when to run a job again


def run_job(job: Any, function: Callable[..., Any]) -> None:
    """Call `function` with the job's named inputs and params as keywords.

    An input is a saved result, loaded as the type that the function asks for; one called `file` stays a path.
    The function gets the whole `settings`, and the job's `threads`, if it takes them.
    """
    logging.basicConfig(filename=job.log[0], filemode="w", format="%(asctime)s %(message)s")
    logging.captureWarnings(True)
    log = logging.getLogger("tlets")
    log.setLevel(logging.INFO)
    log.info("%s with %s", function.__name__, dict(job.params.items()))
    tune_memory()
    started = time.perf_counter()
    try:
        arguments, made_from = _arguments(job, get_type_hints(function))
        result = function(**arguments)
        if hasattr(result, "labelled"):  # a table
            origin = arguments["record"].origin if "record" in arguments else None
            result = result.labelled(Path(job.output[0]).stem, origin, job.params.get("ours", False))
        _save(result, list(job.output), made_from)
    except (InputError, MemoryError) as error:
        problem = OUT_OF_MEMORY if isinstance(error, MemoryError) else str(error)
        log.error("%s", problem)
        sys.exit(f"{' '.join(job.wildcards) or job.rule}: {problem}")
    except Exception:
        log.exception("failed")
        raise
    log.info("wrote %s in %.2f s", ", ".join(job.output), time.perf_counter() - started)
    gc.freeze()  # or Python spends longer on tidying up than a small job takes


def settings_in(config: dict[str, Any]) -> Settings:
    """A setting that the config leaves out has its default."""
    given = {}
    for name, option in options_of(Settings).items():
        home = config.get(option.section, {}) if option.section else config
        if (option.key or name) in home:
            given[name] = home[option.key or name]
    return Settings(**given)


def _arguments(job: Any, kinds: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    arguments = {name: value for name, value in job.params.items() if name not in MARKS}
    marks: dict[str, dict[str, Any]] = {}

    def load(path: str, kind: type[Any]) -> Any:
        part, found = load_part(path, kind)
        if "study" in job.wildcards.keys():  # noqa: SIM118  # only a study's parts must share one record
            marks[path] = found
        return part

    for name, paths in job.input.items():
        if name == "file":
            arguments[name] = paths
        elif name not in MARKS:
            arguments[name] = _loaded(paths, kinds[name], load)
    named = {name: value for name, value in job.params.items() if name in options_of(Settings)}
    step_hours = max((found.get("step_hours", 1) for found in marks.values()), default=1)
    settings = replace(settings_in(job.config), **named).for_step(step_hours)
    applied = {name: getattr(settings, name) for name in named}
    made_from = plain(applied)
    for path, found in marks.items():
        check_belongs(path, found, asdict(settings) | made_from)
        made_from.update(found)
    arguments |= applied | {"settings": settings, "threads": job.threads}
    return {name: value for name, value in arguments.items() if name in kinds}, made_from


def _loaded(paths: Any, kind: Any, load: Callable[[str, type], Any]) -> Any:
    """One result, or as `kind` says a list of them, or a dictionary by their files' names."""
    if get_origin(kind) is list:
        return [load(path, get_args(kind)[0]) for path in paths]
    if get_origin(kind) is Mapping:
        return {Path(path).stem: load(path, get_args(kind)[1]) for path in paths}
    optional = get_args(kind)  # X | None
    return load(paths, optional[0] if optional else kind)


def _save(result: Any, paths: list[str], made_from: dict[str, Any]) -> None:
    if hasattr(result, "save"):  # a figure or a table, in all its forms
        for path, content in result.files(paths[0].rpartition(".")[0]).items():
            with whole_file(path) as scratch:
                scratch.write_bytes(content.encode() if isinstance(content, str) else content)
    elif is_dataclass(result):
        write_text(paths[0], part_text(result, result.marks if isinstance(result, Record) else made_from))
    elif isinstance(result, Path):
        copy(result, paths[0])
    else:
        write_text(paths[0], result if isinstance(result, str) else json_text(result, indent=1))
