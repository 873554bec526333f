import subprocess
from pathlib import Path

from pycond.testing import assert_agrees

HERE = Path(__file__).parent


def test_fin(tmp_path):
    results = tmp_path / "results"
    results.mkdir()
    subprocess.run(["gfortran", HERE / "fin.f90", "-o", tmp_path / "fin"], check=True)
    subprocess.run([tmp_path / "fin"], cwd=results, check=True)
    assert_agrees(HERE / "expected", results, rules=HERE / "rules.toml")
