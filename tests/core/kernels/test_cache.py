"""The kernel cache, with the kernel that is quickest to compile. Each run is a new process."""

import os
import resource
import subprocess
import sys

import pytest

from core.kernels.cache import KernelCache
from core.kernels.plain.jumps import walk_down

LOAD = """
from core.kernels import compiling
compiling.load(["plain.driver"])
print("cached" if compiling.share_done(["plain.driver"]) is None else "compiled")
"""


BEGIN = """
import time
from core.kernels import compiling
compiling.begin(["plain.driver"])
while not compiling.share_done(["plain.driver"]):
    time.sleep(0.01)
print("begun")
"""


def load(folder, script=LOAD, **options):
    command, env = [sys.executable, "-c", script], os.environ | {"LEXTUI_CACHE": str(folder)}
    return subprocess.check_output(command, env=env, text=True, **options).strip()


def test_a_damaged_entry_costs_one_compile(tmp_path):
    assert (load(tmp_path), load(tmp_path)) == ("compiled", "cached")
    (entry,) = tmp_path.glob("*.kernel")
    whole = entry.read_bytes()
    entry.write_bytes(whole[: len(whole) // 2])
    assert (load(tmp_path), load(tmp_path)) == ("compiled", "cached")


def test_a_compile_outlives_its_run_and_the_next_run_does_not_repeat_it(tmp_path):
    assert load(tmp_path, BEGIN) == "begun"
    waited = load(tmp_path, LOAD + "from core.kernels.cache import entries; print(len(entries))")
    assert waited.split()[-1] == "0"  # Nothing was compiled for it, in any process.


def test_a_full_disk_costs_a_compile_and_leaves_nothing(tmp_path):
    def allow_small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    assert load(tmp_path, preexec_fn=allow_small_files) == "compiled"
    assert [path.suffix for path in tmp_path.iterdir()] == [".lock"]


@pytest.mark.parametrize("other", [("x86_64", "haswell", "+avx2"), ("x86_64", "znver5", "+avx")])
def test_unlike_processors_do_not_share_an_entry(other):
    def name(*processor):
        codegen = type("Codegen", (), {"magic_tuple": lambda _: processor})()
        return KernelCache(walk_down.py_func)._file_name("(int64,)", codegen)

    assert name("x86_64", "znver5", "+avx2") == name("x86_64", "znver5", "+avx2") != name(*other)
