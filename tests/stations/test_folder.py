"""Outputs appear whole or not at all."""

import errno
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

import pytest

import tlets
from tlets._support.table import Table
from tlets_stations.folder import locked, publish, recover

OLD = {"a/one": "1", "gone": "1", "last": "1"}
NEW = {"a/one": "2", "b/two": "2", "last": "2"}


def content(folder):
    files = (
        path
        for path in folder.rglob("*")
        if path.is_file() and "/." not in f"/{path.relative_to(folder)}"
    )
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


@pytest.mark.parametrize("is_new", [True, False])
@pytest.mark.parametrize("fault", [KeyboardInterrupt(), OSError(errno.ENOSPC, "full")])
def test_a_fault_at_any_write_or_move_leaves_all_old_files_or_all_new(
    tmp_path, monkeypatch, fault, is_new
):
    state = {"left": -1}

    def failing(real):
        def call(*arguments, **options):
            state["left"] -= 1
            if state["left"] == -1:
                raise fault
            return real(*arguments, **options)

        return call

    for name in ("write_bytes", "replace", "unlink"):
        monkeypatch.setattr(Path, name, failing(getattr(Path, name)))
    for survived in count():
        out = tmp_path / str(survived)
        if not is_new:
            publish(out, OLD, "subject")
        before = content(out)
        state["left"] = survived
        try:
            publish(out, NEW, "subject")
            break
        except type(fault):
            assert content(out) in (before, NEW)
    assert survived > 2 * len(NEW)
    assert content(out) == NEW


def test_a_kill_at_any_rename_leaves_every_file_and_the_next_command_finishes(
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
    assert any(set(content(copy).values()) == {"1", "2"} for copy in copies)
    for copy in copies:
        assert content(copy).keys() >= OLD.keys() & NEW.keys()
        recover(copy)
        assert content(copy) in (OLD, NEW)
        publish(copy, NEW, "subject")
        assert content(copy) == NEW


def test_the_lock_admits_one_at_a_time_while_others_wait_and_arrive(tmp_path):
    counter = tmp_path / "counter"
    counter.write_text("0")

    def add_one(_):
        with locked(tmp_path):
            number = int(counter.read_text())
            time.sleep(0.002)
            counter.write_text(str(number + 1))

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(add_one, range(60)))
    assert counter.read_text() == "60"


def test_an_edited_list_of_files_cannot_lead_out_of_the_folder(tmp_path):
    (tmp_path / "notes").write_text("mine")
    publish(tmp_path / "out", OLD, "subject")
    listed = tmp_path / "out/.tlets.json"
    listed.write_text(listed.read_text().replace('"gone"', '"../notes"'))
    publish(tmp_path / "out", NEW, "subject")
    assert (tmp_path / "notes").read_text() == "mine"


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
