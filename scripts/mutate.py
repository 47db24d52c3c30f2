"""Do the tests notice every small fault that changes Tables 1-3?

    python scripts/mutate.py [FILE ...]

It needs `pip install cosmic-ray`, whose operators make the faults (mutants), and Linux
or macOS. Each mutant of a copy of the estimators builds the tables of a record that no
test uses. If a number changes, the tests must fail.
"""

import os
import pickle
import re
import shutil
import signal
import sys
import tempfile
from collections import Counter
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

ROOT = Path(__file__).resolve().parents[1]
FILES = [
    "anomalies",
    "marginal",
    "tpdf",
    "least_squares",
    "families",
    "simulate",
    "runs_and_sums",
]
TESTS = [
    "test_numbered_tables",
    "estimate/test_marginal",
    "estimate/test_dependence",
    "estimate/test_least_squares",
    "test_formulas",
    "estimate/test_models",
]
# Cosmic Ray would try a dozen operators in place of each. These are the likely slips.
SLIPS = (
    r"Operator_(Add_Sub|Sub_Add|Mul_Div|Div_Mul|FloorDiv_Mul|Pow_Mul|BitAnd_BitOr"
    r"|Delete_\w+|Gt_GtE|GtE_Gt|Lt_LtE|LtE_Lt|Eq_NotEq|NotEq_Eq)$"
    r"|AddNot|With|NumberReplacer"
)
SECONDS = 60


def mutants(code):
    for name in (name for name in operator_names() if re.search(SLIPS, name)):
        operator = get_operator(name)()
        count = sum(
            len(list(operator.mutation_positions(node)))
            for node in ast_nodes(get_ast(code))
        )
        yield from (mutate_code(code, operator, number) for number in range(count))


def apart(work):
    """What `work` returns in a child process, or None if it fails or hangs."""
    ours, theirs = os.pipe()
    if not (child := os.fork()):
        try:
            signal.alarm(SECONDS)
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            os.write(theirs, pickle.dumps(work()))
        finally:
            os._exit(0)
    os.close(theirs)
    with os.fdopen(ours, "rb") as pipe:
        said = pipe.read()
    os.waitpid(child, 0)
    return pickle.loads(said) if said else None


def numbers(speeds):
    from studies import numbered_tables

    tables = numbered_tables(speeds, "09-22:12-22", replicates=2)[1]
    return np.array(
        [
            x
            for table in tables
            for row in table.data
            for x in row.values()
            if isinstance(x, float)
        ]
    )


def outcome(speeds, before):
    after = apart(lambda: numbers(speeds))
    if after is None:
        return "stop with an error"
    if after.shape == before.shape and np.allclose(
        after, before, rtol=0, atol=5e-5, equal_nan=True
    ):
        return "change no number"
    return (
        "change a number and survive"
        if tests_pass()
        else "change a number and fail a test"
    )


def tests_pass():
    files = [f"tests/library/{name}.py" for name in TESTS]
    # One file at a time, since nearly every mutant fails the first.
    return all(
        apart(lambda f=f: int(pytest.main(["-x", "--tb=no", "--assert=plain", f]))) == 0
        for f in files
    )


def main(names, scratch):
    for name in ("src", "tools", "tests", "evidence"):
        shutil.copytree(ROOT / name, scratch / name)
    shutil.copy(ROOT / "pyproject.toml", scratch)
    os.chdir(scratch)
    sys.path[:0] = [str(scratch / name) for name in ("src", "tools", "tests")]
    for name in (
        "scipy.stats",
        "scipy.signal",
        "hypothesis",
        "yaml",
    ):  # once, and not in every child
        import_module(name)
    speeds = pd.read_csv(
        ROOT / "config/example/merra2_autumns.csv.gz", index_col=0, parse_dates=True
    ).iloc[:, 0]
    speeds = (
        speeds[:"2004"]
        .round(1)
        .sample(frac=0.98, random_state=1)
        .sort_index()
        .tz_localize(None)
    )
    before, counts = apart(lambda: numbers(speeds)), Counter()
    if before is None or not tests_pass():
        sys.exit("The code fails as it stands.")
    sys.dont_write_bytecode = True
    for name in names:
        path = Path(f"src/tlets/estimate/{name}.py")
        code = path.read_text(encoding="utf-8")
        for cached in path.parent.glob(f"__pycache__/{name}.*"):
            cached.unlink()
        for mutant in mutants(code):
            path.write_text(mutant, encoding="utf-8")
            counts[found := outcome(speeds, before)] += 1
            if found.endswith("survive"):
                print(
                    name,
                    *(set(mutant.splitlines()) - set(code.splitlines())),
                    flush=True,
                )
        path.write_text(code, encoding="utf-8")
        print(f"After {name}: {dict(counts)}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1:] or FILES, Path(folder))
