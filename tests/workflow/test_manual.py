"""The manual's commands. A console block is run, and must print what the page shows."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer.main
from helpers import ROOT, Project
from pytest import approx

from tlets_stations.cli.main import app

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NUMBER = r"(\d+(?:\.\d+)?)"


def text_of(page):
    return page.read_text(encoding="utf-8").replace("\\\n", "")


def commands(start):
    """Each command that begins so, in a block or between backticks."""
    manual = "\n".join(map(text_of, PAGES))
    blocks = "".join(re.findall(r"```(?:sh|console)\n(.*?)```", manual, re.S))
    found = re.findall(rf"^(?:\$ )?({start} .*)", blocks, re.M) + re.findall(
        rf"`({start} [^`]*)`", manual
    )
    return [shlex.split(line, comments=True)[1:] for line in found]


def assert_prints(said, shown):
    """The words must match, and the numbers nearly, as they vary by machine."""
    position = 0
    for lines in re.split(r"(?m)^\.\.\.\n", shown):
        words = [
            re.sub(r"(\\ )+", " +", re.escape(part))
            for part in re.split(NUMBER, lines)[::2]
        ]
        expected = approx(
            list(map(float, re.findall(NUMBER, lines))), rel=0.05, abs=0.011
        )
        places = re.compile("^" + NUMBER.join(words), re.M).finditer(said, position)
        found = next(
            (one for one in places if list(map(float, one.groups())) == expected), None
        )
        assert found, f"the page shows\n{lines}but the command printed\n{said}"
        position = found.end()


def test_a_wrong_word_or_number_is_noticed():
    said = "a 1.50 b\nJan  7\nFeb  9\n"
    assert_prints(said, "a 1.51 b\n...\nFeb 9\n")
    for shown in (
        "a 1.7 b\n...\n",
        "a 1.5 c\n...\n",
        "...\nJan 9\n",
        "Feb 9\n...\nJan 7\n",
    ):
        with pytest.raises(AssertionError):
            assert_prints(said, shown)


@pytest.mark.slow
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if "```console" in text_of(page)],
    ids=lambda p: p.name,
)
def test_a_page_prints_what_it_shows(page, shared, tmp_path):
    text = text_of(page)
    for name in re.findall(r"curl -O \S+/(\S+)", text):  # tests download nothing
        shutil.copy(next((shared / "data").rglob(f"*{name}")), tmp_path / name)
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    }
    session = "".join(re.findall(r"```console\n(.*?)```", text, re.S))
    for line, shown in re.findall(
        r"^\$ (?!curl)(.*)\n((?:[^$\n].*\n)*)", session, re.M
    ):
        done = subprocess.run(
            line,
            shell=True,
            cwd=tmp_path,
            env=environment,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        assert_prints(done.stdout, shown)
    for name in re.findall(r"`(gusts/[\w/.]+)`", text):
        assert (tmp_path / name).exists(), name


def test_every_option_of_a_tlets_command_exists():
    known = typer.main.get_command(app).commands
    lines = [line for line in commands("tlets") if line[0] != "COMMAND"]
    assert len(lines) > 20
    for name, *words in lines:
        flags = {
            flag
            for option in known[name].params
            for flag in option.opts + option.secondary_opts
        }
        assert {word for word in words if word.startswith("--")} <= flags, name


@pytest.mark.slow
def test_every_target_of_the_workflow_exists_and_the_edit_of_one_step_takes(tmp_path):
    project = Project(tmp_path)
    targets = {
        line[0]
        for line in commands(r"\./run")
        if line and re.fullmatch(r"\w+", line[0])
    } - {"test"}
    assert len(targets) > 8
    assert targets <= {
        line.split()[0] for line in project.run("--list-rules").splitlines() if line
    }
    edit, undo = re.findall(r"^(?:sed|mv) .*", text_of(ROOT / "docs/paper.md"), re.M)
    for line, is_changed in ((edit, True), (undo, False)):
        subprocess.run(line, shell=True, cwd=tmp_path, check=True)
        ours, theirs = (
            (folder / "src/tlets/estimate/tpdf.py").read_bytes()
            for folder in (tmp_path, ROOT)
        )
        assert (ours != theirs) == is_changed
