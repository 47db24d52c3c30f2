"""The names that programs rely on, in a form that can be stored and compared."""

import csv
import dataclasses
import inspect
import json
import subprocess
import sys

import typer.main
from helpers import wind
from matplotlib.figure import Figure

import tlets
from tlets_stations.cli.main import app


def describe(root, schema, result, card, study_folder):
    listed = subprocess.run(
        [sys.executable, "-m", "snakemake", "--list-rules"],
        cwd=root,
        capture_output=True,
        text=True,
        check=True,
    )
    return {
        "arguments": arguments(),
        "members": members(result, card),
        "flags": flags(),
        "config": {"keys": sorted(config_keys(schema, schema.get("$defs", {})))},
        "rules": {
            "names": sorted(line.split()[0] for line in listed.stdout.splitlines() if line[:1].isalpha())
        },
        "files": files(study_folder),
    }


def public(thing):
    return [name for name in dir(thing) if not name.startswith("_")]


def arguments():
    """Of each function, class and method: those that may be given by position, then * and the keywords."""
    callables = {name: getattr(tlets, name) for name in tlets.__all__}
    for name, kind in list(callables.items()):
        if inspect.isclass(kind) and issubclass(kind, Exception):
            del callables[name]
        elif inspect.isclass(kind):
            methods = {f"{name}.{member}": getattr(kind, member) for member in public(kind)}
            callables |= {key: method for key, method in methods.items() if inspect.isfunction(method)}
            callables[name] = kind.__init__
    found = {}
    for name, function in callables.items():
        given = inspect.signature(function).parameters.values()
        found[name] = [p.name for p in given if p.kind is p.POSITIONAL_OR_KEYWORD]
        found[name] += ["*", *(p.name for p in given if p.kind is p.KEYWORD_ONLY)]
        if any(p.name == "settings" and p.kind is p.VAR_KEYWORD for p in given):
            found[name] += [field.name for field in dataclasses.fields(tlets.Settings)]
    return found


def members(result, card):
    """Of the public classes, and of the results that they hand out."""
    speeds = wind(3 * 8760)
    answer, sigma = result.duration(9, 2), tlets.ARMA(0.5).tpdf(5)
    things = {name: getattr(tlets, name) for name in tlets.__all__ if inspect.isclass(getattr(tlets, name))}
    things = {name: kind for name, kind in things.items() if not issubclass(kind, Exception)}
    steps = ("record", "gpd", "dependence", "observed", "synthetic", "diagnostics", "spells", "validation")
    things |= {f"result.{name}": getattr(result, name) for name in (*steps, "uncertainty", "sensitivity")}
    steps = ("climate", "spell_score", "clustering", "doubt", "agreement", "asked", "view", "event_list")
    things |= {f"result.{name}": getattr(result, name) for name in (*steps, "sustained", "grid")}
    lists = ("curves", "estimates", "our_estimates", "simulations", "our_simulations")
    things |= {f"result.{name}[0]": getattr(result, name)[0] for name in lists}
    things |= {
        "result": result,
        "origin": result.record.origin,
        "summary": result.summary(),
        "table": result.table("table1"),
        "model": result.model(),
        "outlook": result.outlook(speeds[:"2002-10-20"]),
        "answer": answer,
        "answer.rate": answer.rate,
        "answer.observed": answer.observed,
        "answer.seen": answer.seen,
        "answer.curve": answer.curve,
        "figure": result.plot(),
        "extremal_index": tlets.extremal_index(speeds, 9),
        "card": card,
        "card.orders": card.orders,
        "card.forecasts[0]": card.forecasts[0],
        "fit": tlets.fit(sigma),
        "levinson": tlets.durbin_levinson(sigma, 2),
        "repair": tlets.repair(sigma),
    }
    found = {name: public(thing) for name, thing in things.items()}
    return found | {
        "figure": sorted(set(found["figure"]) - set(public(Figure())))
    }  # the rest is matplotlib's


def flags():
    commands = typer.main.get_command(app).commands
    return {
        name: sorted(
            flag for p in command.params for flag in p.opts + p.secondary_opts if flag.startswith("-")
        )
        for name, command in commands.items()
    }


def config_keys(schema, definitions, prefix=""):
    if not isinstance(schema, dict):
        return
    schema = definitions.get(schema.get("$ref", "").rpartition("/")[2], schema)
    for name, inner in schema.get("properties", {}).items():
        yield prefix + name
        yield from config_keys(inner, definitions, f"{prefix}{name}.")
    yield from config_keys(schema.get("additionalProperties"), definitions, f"{prefix}*.")


def json_keys(content, prefix=""):
    for key, inner in content.items() if isinstance(content, dict) else []:
        if prefix not in ("input.files.", "input.dropped.", "input.columns."):  # these depend on the record
            yield prefix + key
            yield from json_keys(inner, f"{prefix}{key}.")


def files(folder):
    """Each file of a study, with its columns or keys."""
    found = {}
    for path in sorted(folder.rglob("*.*")):
        name, keys = path.relative_to(folder).as_posix(), []
        if path.suffix == ".csv":
            keys = next(csv.reader(path.read_text(encoding="utf-8").splitlines()))
        elif name == "summary.json":
            keys = list(json_keys(json.loads(path.read_bytes())))
        if not name.startswith(("logs/", "raw/", ".")):
            found[name] = keys
    return found
