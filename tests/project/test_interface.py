"""The public surface is pinned in interface.txt. A line may be added, never changed or removed.

`python tests/project/test_interface.py` prints the present surface.
"""

import dataclasses
import importlib
import inspect
import json
import subprocess
import sys
import tomllib
from pathlib import Path

import click
import pytest

import pycond
from pycond import registry
from pycond.cli.app import COMMANDS, app

PACKAGES = [
    "pycond", "pycond.cylinder", "pycond.cylinder.correlations", "pycond.harness",
    "pycond.harness.trace", "pycond.heritage", "pycond.lessons", "pycond.report.page",
    "pycond.cylinder.sweep", "pycond.cylinder.dufort_frankel", "pycond.cylinder.spectral",
    "pycond.cylinder.gaddis", "pycond.testing", "pycond.vax", "pycond.harness.tracing",
    *sorted({name for name in registry.COMPANIONS.values() if ".studies." in name}),
]  # fmt: skip


def parameters(name, function):
    yield name
    for position, item in enumerate(inspect.signature(function).parameters.values()):
        if item.name != "self":
            place = f" at {position}" if item.kind <= item.POSITIONAL_OR_KEYWORD else ""
            plain = isinstance(item.default, str | int | float | None)
            default = (
                "" if item.default is item.empty else f" = {item.default!r}" if plain else " = …"
            )
            yield f"{name}({item.name}{default}){place}"


def members(name, value):
    if inspect.isfunction(value):
        yield from parameters(name, value)
        return
    yield name
    if inspect.isclass(value):
        if dataclasses.is_dataclass(value):
            yield from (f"{name}.{item.name}" for item in dataclasses.fields(value))
        if "__init__" in vars(value) and not name.endswith("Result"):
            yield from parameters(name, value.__init__)
        for attribute, member in vars(value).items():
            if not attribute.startswith("_"):
                yield from members(f"{name}.{attribute}", getattr(member, "__func__", member))


def surface():
    lines = set()
    for package in map(importlib.import_module, PACKAGES):
        for name in package.__all__:
            lines.update(members(f"{package.__name__}.{name}", getattr(package, name)))
    for name in COMMANDS:
        command = app.get_command(click.Context(app), name)
        lines.update(f"$ pycond {name} {option}" for item in command.params for option in item.opts)
    for name in registry.STUDIES:
        lines.update(f"study {name}: {key}" for key in registry.study(name).case_type.key_specs())
    return sorted(lines)


def test_the_surface_is_the_pinned_one():
    assert surface() == Path(__file__).with_name("interface.txt").read_text("utf-8").splitlines()


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_an_example(cli, command):
    done = cli(*command.split(), "--help")
    assert done.returncode == 0
    assert f"pycond {command}" in done.stdout.partition("Example")[2]


def test_help_groups_every_command_by_job_on_one_whole_line(cli):
    jobs = cli("--help", env={"COLUMNS": "80"}).stdout.split("\n\n")[-4:]
    lines = [line for job in jobs for line in job.splitlines()[1:]]
    assert [line.split()[0] for line in lines] == list(COMMANDS)
    assert all(line.endswith((".", "?")) and "..." not in line for line in lines)


def test_check_sends_two_files_to_the_right_command(cli, tmp_path):
    for name in ("a.DAT", "b.DAT"):
        (tmp_path / name).write_text("1.0\n")
    done = cli("check", "a.DAT", "b.DAT")
    assert (done.returncode, "pycond compare a.DAT b.DAT" in done.stderr) == (2, True)


def test_help_imports_nothing_heavy():
    modules = ", ".join(f"pycond.cli.{command}" for command in COMMANDS)
    script = f"import sys, {modules}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"numpy", "pandas", "scipy", "pint", "CoolProp", "matplotlib"}.isdisjoint(loaded)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("swep", "Did you mean 'sweep'?"),
        ("sweep cases.csv", "--out"),
        ("verify --cases 2.5", "'2.5' is not a whole number"),
        ("verify --cases -1.0", "not -1"),
        ("reproduce --backend c", "'fortran', 'python'"),
    ],
)
def test_a_bad_flag_is_named_on_both_streams(cli, arguments, cause):
    done = cli(*arguments.split(), "--json")
    assert done.returncode == 2
    assert cause in done.stderr
    assert cause in json.loads(done.stdout)["error"]


def test_version(cli):
    root = Path(__file__).parents[2]
    assert (
        tomllib.loads((root / "pyproject.toml").read_text())["project"]["version"]
        == pycond.__version__
    )
    assert f"version: {pycond.__version__}\n" in (root / "CITATION.cff").read_text("utf-8")
    shown = cli("--version").stdout
    assert all(
        words in shown for words in (pycond.__version__, "fortran", "GCC", "-ffp-contract=off")
    )


def test_without_the_extension_nothing_switches_silently(cli, tmp_path):
    broken = tmp_path / "site/_pycond_fortran"
    broken.mkdir(parents=True)
    (broken / "__init__.py").write_text("raise ImportError('libgfortran.so.5: no such file')")
    env = {"PYTHONPATH": str(broken.parent)}
    (tmp_path / "tube.toml").write_text(pycond.example())
    for command in (["reproduce"], ["run", "tube.toml"], ["legacy"]):
        done = cli(*command, env=env)
        assert done.returncode == 2
        assert "libgfortran.so.5" in done.stderr
        assert "--backend python" in done.stderr
        assert cli(*command, "--backend", "python", env=env).returncode == 0
    assert "python only" in cli("--version", env=env).stdout


def test_the_checkout_does_not_hide_the_extension():
    command = [sys.executable, "-m", "pycond", "reproduce"]
    assert (
        subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True).returncode == 0
    )


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_standard_output_is_an_error_not_a_traceback():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "pycond", "example"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)


if __name__ == "__main__":
    print(*surface(), sep="\n")
