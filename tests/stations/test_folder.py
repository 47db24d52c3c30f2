"""Outputs appear whole or not at all."""

import errno
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from itertools import count
from pathlib import Path

import pytest

import tlets
from tlets._support.table import Table
from tlets_stations.cli import main, stations
from tlets_stations.folder import locked, publish, recover

OLD, NEW = (
    {"a/one": "1", "gone": "1", "last": "1"},
    {"a/one": "2", "b/two": "2", "last": "2"},
)


def content(folder):
    files = (
        path
        for path in folder.rglob("*")
        if path.is_file() and path.name != ".tlets.json"
    )
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


@pytest.mark.parametrize("is_new", [True, False])
@pytest.mark.parametrize("fault", [KeyboardInterrupt(), OSError(errno.ENOSPC, "full")])
def test_a_fault_at_any_write_or_move_leaves_things_as_they_were(
    tmp_path, monkeypatch, fault, is_new
):
    if not is_new:
        publish(tmp_path / "out", OLD, "subject")
    before, state = content(tmp_path), {}
    for name in ("write_bytes", "replace", "rename"):

        def failing(*arguments, real=getattr(Path, name)):  # noqa: B008
            state["left"] -= 1
            if state["left"] == -1:
                raise fault
            return real(*arguments)

        monkeypatch.setattr(Path, name, failing)
    for survived in count():
        state["left"] = survived
        try:
            publish(tmp_path / "out", NEW, "subject")
            break
        except type(fault):
            assert content(tmp_path) == before
    assert survived > len(NEW)
    assert content(tmp_path / "out") == NEW


def test_other_work_needs_force_and_survives_it(tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(tlets.InputError, match="other work, such as notes"):
        publish(tmp_path, NEW, "subject")
    publish(tmp_path, NEW, "subject", force=True)
    publish(tmp_path, OLD, "subject")
    assert content(tmp_path) == OLD | {"notes": "mine"}


def test_a_spreadsheet_would_not_run_a_name():
    assert (
        Table("", [], [], [{"name": "=1+1", "x": -1.0}]).as_csv()
        == "name,x\n'=1+1,-1\n"
    )


def test_force_names_what_it_replaces_but_not_its_own_earlier_outputs(tmp_path):
    (tmp_path / "last").write_text("mine")
    assert publish(tmp_path, OLD, "subject", force=True) == ["last"]
    assert publish(tmp_path, OLD, "subject", force=True) == []
    assert publish(tmp_path, NEW, "another", force=True) == sorted(OLD)


def test_the_next_command_restores_a_folder_whenever_its_run_was_killed(
    tmp_path, monkeypatch
):
    """A copy of the folder before each rename is what a kill at that moment leaves."""
    out, copies, rename = tmp_path / "out", [], Path.replace

    def copy_and_rename(*paths):
        copies.append(shutil.copytree(out, tmp_path / str(len(copies))))
        return rename(*paths)

    publish(out, OLD, "subject")
    with monkeypatch.context() as patched:
        patched.setattr(Path, "replace", copy_and_rename)
        publish(out, NEW, "subject")
    assert any(not (copy / "last").exists() for copy in copies)
    for copy in copies:
        recover(copy)
        assert {
            name: text for name, text in content(copy).items() if name[0] != "."
        } == OLD
        publish(copy, NEW, "subject")
        assert content(copy) == NEW


def test_a_folder_that_cannot_be_locked_can_still_be_read(tmp_path, monkeypatch):
    def refuse(*_):  # permissions would not stop root
        raise OSError(errno.EROFS, "Read-only file system")

    publish(tmp_path, OLD, "subject")
    monkeypatch.setattr("filelock.FileLock.acquire", refuse)
    with locked(tmp_path):
        assert content(tmp_path) == OLD


def test_of_two_runs_into_one_folder_one_wins_whole_and_the_other_is_told(tmp_path):
    def run(folder, subject):
        try:
            publish(folder, {f"a/{i}": subject for i in range(100)}, subject)
        except tlets.InputError as error:
            return str(error)

    for attempt in range(5):
        with ThreadPoolExecutor(2) as pool:
            said = dict(
                zip(
                    "xy",
                    pool.map(run, [tmp_path / str(attempt)] * 2, "xy"),
                    strict=True,
                )
            )
        (winner,) = set(content(tmp_path / str(attempt)).values())
        assert said.pop(winner) is None
        assert "results of another analysis" in said.popitem()[1]


def said_by_command(monkeypatch, capsys, *arguments):
    monkeypatch.setattr(sys, "argv", ["tlets", *map(str, arguments)])
    monkeypatch.setattr(main, "interrupt_on_terminate", lambda: None)
    with pytest.raises(SystemExit, match="2"):
        copy_context().run(main.main)
    return capsys.readouterr().err


def test_a_read_only_folder_is_found_before_the_file_is_read(
    tmp_path, monkeypatch, capsys
):
    def refuse(**_):  # permissions would not stop root
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(tempfile, "TemporaryFile", refuse)
    said = said_by_command(
        monkeypatch, capsys, "analyse", "unread.csv", "--out", tmp_path / "out"
    )
    assert f"{tmp_path} cannot be written to (Read-only" in said


def test_running_out_of_memory_is_one_message(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(stations, "preprocess", lambda *_: bytearray(2**62))
    (line,) = said_by_command(
        monkeypatch, capsys, "analyse", "a.csv", "--out", tmp_path
    ).splitlines()
    assert "memory ran out" in line
