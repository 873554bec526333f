"""Building with no compiler or with harmful flags, and using pycond with no extension."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import pycond
from pycond.core import native

ROOT = Path(__file__).parents[2]
TOOLS = Path(sys.executable).parent
NOTICE = "pycond: installed without the compiled Fortran, so its slower Python twin is used.\n"
needs_gfortran = pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")


def backend(call, **environment):
    """Call a hook of the build backend, as pip does."""
    inherited = {k: v for k, v in os.environ.items() if k not in ("PYCOND_BUILD", "FC", "CC")}
    path = os.pathsep.join([str(TOOLS), os.environ["PATH"]])
    return subprocess.run(
        [sys.executable, "-c", f"from build_backend import *; print({call})"],
        cwd=ROOT,
        env=inherited | {"PYTHONPATH": str(ROOT / "tools"), "PATH": path} | environment,
        capture_output=True,
        encoding="utf-8",
    )


def check_compiler(compiler, flags="", link_flags=""):
    words = ["\n".join(part.split()) for part in (compiler, flags, link_flags)]
    command = [sys.executable, ROOT / "tools/check_compiler.py", "native", *words]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


@pytest.fixture
def no_extension(tmp_path):
    """The environment of a process that finds no extension."""
    (tmp_path / "site").mkdir()
    (tmp_path / "site/sitecustomize.py").write_text(
        "import sys; sys.modules['_pycond_fortran'] = None"
    )
    return {"PYTHONPATH": str(tmp_path / "site")}


def test_with_no_compiler_the_wheel_is_pure_and_needs_no_f90wrap(tmp_path):
    assert "f90wrap" not in backend("get_requires_for_build_wheel()", PATH=str(TOOLS)).stdout
    done = backend(f"build_wheel({str(tmp_path)!r})", PATH=str(TOOLS))
    assert "Building pycond without its Fortran: Unknown compiler" in done.stderr
    (wheel,) = tmp_path.glob("pycond-*-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
    assert {name.partition("/")[0] for name in names} == {
        "pycond",
        f"pycond-{pycond.__version__}.dist-info",
    }
    assert "pycond/reference_outputs/thesis/march-010.csv" in names


@needs_gfortran
def test_with_a_compiler_the_fortran_is_built():
    assert "f90wrap" in backend("get_requires_for_build_wheel()").stdout


@pytest.mark.parametrize(
    ("choice", "cause"), [("fortran", "Unknown compiler"), ("no", "must be fortran or python")]
)
def test_a_chosen_build_is_not_exchanged_for_another(tmp_path, choice, cause):
    done = backend(f"build_wheel({str(tmp_path)!r})", PATH=str(TOOLS), PYCOND_BUILD=choice)
    assert done.returncode != 0
    assert cause in done.stdout + done.stderr


@needs_gfortran
@pytest.mark.parametrize(
    "setting", [{"FFLAGS": "-O2 -Ofast"}, {"LDFLAGS": "-Ofast"}, {"FC": "gfortran -Ofast"}]
)
def test_fast_math_stops_the_build(tmp_path, setting):
    done = backend(f"build_wheel({str(tmp_path)!r})", **setting)
    assert done.returncode != 0
    assert "-Ofast changes results" in done.stdout


@needs_gfortran
@pytest.mark.parametrize(
    ("flag", "seen"),
    [
        ("-ffast-math", "reorders sums"),
        ("-ffinite-math-only", "no number is NaN"),
        ("-freciprocal-math", "reciprocal"),
        ("-fno-signed-zeros", "sign of zero"),
        ("-fdefault-real-8", "precision"),
        ("-freal-8-real-4", "precision"),
    ],
)
def test_a_harmful_flag_is_refused_by_name_and_when_hidden(tmp_path, flag, seen):
    assert f"but {flag} " in check_compiler("gfortran", flag).stderr
    (tmp_path / "flags").write_text(flag)
    hidden = check_compiler("gfortran", f"@{tmp_path / 'flags'}")
    assert hidden.returncode == 1
    assert seen in hidden.stderr


@needs_gfortran
def test_harmless_flags_are_allowed():
    flags = "-O2 -g -ftree-vectorize -fno-fast-math -Wextra -Werror -ffpe-trap=invalid,zero"
    assert check_compiler("gfortran", flags).returncode == 0


def test_the_binding_does_not_need_f90wrap():
    code = "import sys; sys.modules['f90wrap'] = None; import _pycond_fortran.wrapped"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    "command",
    ["run tube.toml", "sweep cases.csv --out out.csv", "legacy"],
)
def test_commands_use_the_twin_with_one_notice(cli, tmp_path, no_extension, command):
    (tmp_path / "tube.toml").write_text(pycond.example() + "[grid]\nn_omega = 8\nn_phi = 1800\n")
    (tmp_path / "cases.csv").write_text(
        "radius,t_sat,t_wall,rho_l,rho_v,mu_l,k_l,cp_l,h_fg,n_omega,n_phi\n"
        + "0.01,373,368,958,0.6,2.8e-4,0.68,4217,2.26e6,8,1800\n" * 2
    )
    done = cli(*command.split(), env=no_extension)
    assert (done.returncode, done.stderr.count(NOTICE)) == (0, 1)


def test_a_python_call_reports_the_back_end_that_answered(no_extension):
    code = "import json, pycond; print(json.dumps(pycond.reproduce().to_dict()))"
    done = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | no_extension, capture_output=True, text=True
    )
    assert (json.loads(done.stdout)["backend"], done.stderr) == ("python", NOTICE)


@pytest.mark.parametrize("command", ["legacy --backend fortran", "verify"])
def test_the_twin_does_not_pass_for_the_fortran(cli, no_extension, command):
    done = cli(*command.split(), env=no_extension)
    assert done.returncode == 2
    assert "pycond was installed without it" in done.stderr


def test_asking_for_the_twin_draws_no_notice(cli, no_extension):
    assert NOTICE not in cli("legacy", "--backend", "python", env=no_extension).stderr


@pytest.mark.parametrize(("left", "built"), [("__pycache__/x.pyc", False), ("wrapped.py", True)])
def test_an_emptied_folder_is_no_extension_but_half_of_one_is(tmp_path, monkeypatch, left, built):
    path = tmp_path / "_leftover" / left
    path.parent.mkdir(parents=True)
    path.touch()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(native, "_PACKAGE", "_leftover")
    assert native.is_built.__wrapped__() == built
