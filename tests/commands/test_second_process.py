import os

import pytest
from building import small_project

import orfpub
from orfpub.second_process import SecondProcess


def test_the_work_is_done_in_another_process(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    with SecondProcess("math") as second:
        assert second.start(eval, "__import__('os').getppid()")() == os.getpid()


@pytest.mark.parametrize(("cores", "module"), [(1, "math"), (2, "no_such_module")])
def test_without_one_it_is_done_here(monkeypatch, cores, module):
    monkeypatch.setattr(os, "cpu_count", lambda: cores)
    with SecondProcess(module) as second:
        assert second.start(len, bytes(10**6))() == 10**6


def test_a_fault_in_the_model_s_settings_reaches_the_publisher(tmp_path):
    small_project(tmp_path, model={"spacing_deg": 0.0001})
    with pytest.raises(orfpub.InputError, match=r"network\.yml: .*model\.spacing_deg"):
        orfpub.build(tmp_path)
    assert not (tmp_path / "site").exists()
