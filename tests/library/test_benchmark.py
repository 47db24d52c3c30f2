"""The benchmark's baseline is an independent check of the whole method."""

import pytest
from helpers import ROOT


@pytest.mark.slow
def test_tlets_and_the_plain_baseline_agree_and_the_checks_can_fail(
    monkeypatch, tmp_path
):
    monkeypatch.syspath_prepend(ROOT / "evidence")
    from stages import method_stages, reading_stage

    for stage, other in zip(
        [*method_stages(20_000, 20), reading_stage(tmp_path / "a.csv", 500)],
        [*method_stages(20_000, 20, seed=2), reading_stage(tmp_path / "b.csv", 501)],
        strict=True,
    ):
        plain = stage.plain()
        stage.agree(plain, stage.ours())
        with pytest.raises(AssertionError):
            stage.agree(plain, other.ours())
