"""One seed gives one run, whatever the code is compiled for. The script checks every method by default."""

import os
import platform
import subprocess
import sys

import pytest
from llvmlite import binding

from paperabc.resources import ROOT

SAMPLE = ["ael+abc", "ael+qabc", "sdabc", "abcmse", "psabc", "nocusa", "cec2014/27", "cec2014/22", "fm"]
SAMPLE += ["cec2017/7", "cec2017/9", "cec2017/20", "cec2022/1"]


def bits(**target):
    command = [sys.executable, ROOT / "scripts" / "run_bits.py", *SAMPLE]
    return subprocess.check_output(command, env=os.environ | target, text=True).splitlines()


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="compiles for other x86 CPUs")
def test_native_avx2_and_generic_code_give_the_same_bits():
    native = bits()
    assert len(native) >= len(SAMPLE)
    assert bits(NUMBA_CPU_NAME="generic") == native
    if "+avx2" not in binding.get_host_cpu_features().flatten():
        pytest.skip("this CPU cannot run AVX2")
    assert bits(NUMBA_CPU_NAME="haswell", NUMBA_CPU_FEATURES="+avx,+avx2,+fma,+bmi,+bmi2") == native
