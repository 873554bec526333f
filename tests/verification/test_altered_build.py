"""The Fortran is rebuilt with one constant changed and with fused multiply-adds."""

import json
import platform
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
TOOLS = Path(sys.executable).parent


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


def test_both_are_caught(cli, tmp_path, monkeypatch):
    source = tmp_path / "source"
    for name in ("legacy_fortran", "tools", "pycond", "reference_outputs"):
        shutil.copytree(ROOT / name, source / name)
    shutil.copy(ROOT / "meson.build", source)
    edit(source / "legacy_fortran/heritage/profile.f90", "DELTA/400", "DELTA/401")
    on_x86, cpu = platform.machine() == "x86_64", Path("/proc/cpuinfo")
    can_fuse = not on_x86 or (cpu.exists() and " fma " in cpu.read_text())
    fusing = "'-ffp-contract=fast'" + ", '-mfma'" * (on_x86 and can_fuse)
    edit(source / "legacy_fortran/meson.build", "'-ffp-contract=off'", fusing)
    # Only optimised code fuses. The rest compiles in half the time without it.
    edit(
        source / "legacy_fortran/meson.build",
        "args: faithful_args,",
        "args: faithful_args + '-O2',",
    )

    monkeypatch.setenv("PATH", str(TOOLS), prepend=":")
    site = tmp_path / "site"
    setup = ["meson", "setup", "build", "-Doptimization=0", f"-Dpython.platlibdir={site}"]
    for command in (setup, ["meson", "install", "-C", "build"]):
        subprocess.run(command, cwd=source, check=True, capture_output=True)
    altered = {"PYTHONPATH": str(site)}

    done = cli("reproduce", env=altered)
    assert done.returncode == 1
    assert "DIFFERS start-a-10k, row 3, column u" in done.stdout

    done = cli("verify", "--cases", 0, "--json", env=altered)
    report = json.loads(done.stdout)
    assert done.returncode == 1
    assert report["first_mismatch"]["divergence"]["label"] == "profile.skip"
    assert report["fuses_multiply_add"] == can_fuse
