"""Made-up records, and a scratch copy of the project."""

import io
import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
import yaml
from scipy.signal import lfilter

ROOT = Path(__file__).parents[1]
AUTUMN = ("09-22", "12-22")
HADISD = "hadisd.2.0.2.2017p_19310101-20171231_{}.nc"


def wind(n=9000, start="2001-01-01", freq="h", seed=0):
    """Persistent speeds with a daily cycle, rounded to 0.01."""
    stamps = pd.date_range(start, periods=n, freq=freq)
    u, v = lfilter([1], [1, -0.9], np.random.default_rng(seed).normal(size=(2, n)))
    speeds = np.hypot(u, v) * 1.5 + 1 + np.sin(stamps.hour.to_numpy() / 24 * 2 * np.pi)
    return pd.Series(speeds.round(2), stamps.rename("time"), name="wind_speed")


def scores(n, phi, seed):
    """A standard normal AR(1)."""
    return lfilter(
        [np.sqrt(1 - phi**2)],
        [1, -phi],
        np.random.default_rng(seed).normal(size=n + 500),
    )[500:]


def strict_json(path):
    def refuse(constant):
        raise AssertionError(f"{constant} in {path}")

    return json.loads(Path(path).read_text(), parse_constant=refuse)


def command(folder, *arguments, status=0):
    line = [sys.executable, "-m", "tlets", *map(str, arguments)]
    done = subprocess.run(line, cwd=folder, capture_output=True, text=True, timeout=600)
    assert done.returncode == status, done.stderr
    assert "Traceback" not in done.stderr
    return done


def run(folder, *arguments, status=0):
    """Like `command`, but in this process, which saves the time of a start."""
    from tlets_stations.cli.main import main

    line = ["tlets", *map(str, arguments)]
    out, err = io.StringIO(), io.StringIO()
    with (
        chdir(folder),
        patch("sys.argv", line),
        patch("signal.signal"),
        redirect_stdout(out),
        redirect_stderr(err),
    ):
        try:
            main()
        except SystemExit as stop:
            code = stop.code
    assert code == status, err.getvalue()
    return subprocess.CompletedProcess(line, code, out.getvalue(), err.getvalue())


class Project:
    """The workflow and the library in a folder of their own, for tests to edit."""

    def __init__(self, folder):
        self.folder, self.python = folder, sys.executable
        for name in ("src", "tools", "workflow", "config", "profiles"):
            shutil.copytree(ROOT / name, folder / name)
        shutil.copy(ROOT / "Snakefile", folder)
        (folder / "data").mkdir()
        self.configure(elsewhere=None, attribution=None)

    def __truediv__(self, path):
        return self.folder / path

    def use_own_python(self):
        """Run from an interpreter inside the folder, with the packages of this one."""
        (self / ".venv").symlink_to(sys.prefix)
        self.python = self / ".venv" / Path(sys.executable).relative_to(sys.prefix)

    def configure(self, **changes):
        path = self / "config/config.yaml"
        path.write_text(yaml.safe_dump(yaml.safe_load(path.read_text()) | changes))

    def study(self, name):
        """As the config has it, less the addresses that a test would not replace."""
        study = yaml.safe_load((ROOT / "config/config.yaml").read_text())["studies"][
            name
        ]
        return {
            key: value for key, value in study.items() if key not in ("also_at", "isd")
        }

    def run(self, *arguments, succeeds=True, online=False):
        environment = os.environ | {
            "PYTHONPATH": f"{self / 'src'}:{self / 'tools'}",
            "TLETS_OFFLINE": str(int(not online)),
        }
        environment.pop("TLETS_MIRROR", None)
        done = subprocess.run(
            [self.python, "-m", "snakemake", *arguments],
            cwd=self.folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=600,
        )
        assert (done.returncode == 0) == succeeds, done.stdout
        return done.stdout

    def pending(self, *arguments):
        """The rules that a run would execute."""
        return set(
            re.findall(r"^(\w+) +\d+$", self.run(*arguments, "--dry-run"), re.M)
        ) - {"all", "total"}

    def modified(self):
        files = (self / "results").rglob("*.*")
        return {
            str(p.relative_to(self.folder)): p.stat().st_mtime_ns
            for p in files
            if p.suffix != ".log"
        }
