"""`pycond run` and `pycond example` as Python calls."""

import os
from collections.abc import Mapping
from typing import Any

from pycond import registry
from pycond.core.case import Case
from pycond.core.errors import InputError, unknown
from pycond.core.faults import numerical_faults
from pycond.core.keys import keyed
from pycond.core.native import Backend, check_backend
from pycond.core.result import Result
from pycond.core.study import Study
from pycond.files.cases import located, read_case
from pycond.files.text import FilePath


def run(
    case: FilePath | Mapping[str, Any] | Case | None = None,
    /,
    *,
    backend: Backend = "fortran",
    **keys: Any,
) -> Result:
    """Solve one case of any study. This is ``pycond run``.

    Parameters
    ----------
    case : str, Path, mapping or Case, optional
        A case file, a saved ``result.json``, a mapping of keys, or a case object.
    backend : {"fortran", "python"}
        The compiled Fortran, or its pure-Python twin. Only the tube uses Fortran.
    **keys
        Keys of the case, which replace those of `case`. A bare number is in SI (m, K, Pa), and a
        string carries its unit, as in ``"100 degC"``. The key ``study`` chooses the problem,
        and defaults to ``"cylinder"``, the tube.

    Returns
    -------
    Result
        The study's result, in SI. Its ``variant`` is "as published" or "corrected", and its
        ``warnings`` say where the model no longer holds.

    Raises
    ------
    InputError
        If a key, value, unit or file is unusable.
    SolverError
        If the case is valid and has no answer.

    Examples
    --------
    >>> tube = run(fluid="water", radius="10 mm", t_sat="100 degC", t_wall="95 degC")
    >>> print(f"{tube.h_tube / 1000:.0f} kW/m²/K, {tube.variant}")
    16 kW/m²/K, corrected
    """
    check_backend(backend)
    with numerical_faults():
        study, checked = _study_and_case(case, keys)
        solve = study.solve_in_python if backend == "python" else None
        result: Result = (solve or study.solve)(checked)
    return result


def example(name: str = "cylinder") -> str:
    """The text of a commented case file to start from. This is ``pycond example``.

    Parameters
    ----------
    name : str
        A study or one of its examples. ``pycond example --list`` gives the names.

    Returns
    -------
    str
        TOML that `run` accepts once it is saved to a file.

    Examples
    --------
    >>> 'study = "porous"' in example("porous")
    True
    """
    word = str(name).strip().lower()
    if word in registry.STUDIES:
        return next(iter(registry.study(word).examples.values()))
    studies = example_studies()
    if word not in studies:
        raise unknown("example", name, studies)
    return studies[word].examples[word]


def example_studies() -> dict[str, Study[Any, Any]]:
    """The study of each example, by the example's name."""
    return {
        name: study for study in map(registry.study, registry.STUDIES) for name in study.examples
    }


def study_of(case: Case) -> Study[Any, Any]:
    """The study that solves this kind of case."""
    package = type(case).__module__.rpartition(".")[0]
    # Its own package first, so that no other study need be imported.
    for name in sorted(registry.STUDIES, key=lambda name: package not in registry.STUDIES[name]):
        study = registry.study(name)
        if type(case) is study.case_type:
            return study
    raise InputError(f"no study solves a {type(case).__name__}")


def _study_and_case(source: object, keys: Mapping[str, Any]) -> tuple[Study[Any, Any], Case]:
    if isinstance(source, Case):
        study = study_of(source)
        return (
            _built({"study": study.name, **source.to_mapping()}, keys) if keys else (study, source)
        )
    if source is None or isinstance(source, Mapping):
        return _built(source or {}, keys)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a case is a path, a mapping or a Case, not {type(source).__name__}")
    if "\n" in str(source):
        raise InputError("expected the path of a case file, not its text: save it first")
    from_file = read_case(source)
    try:
        return _built(from_file, keys)
    except InputError as error:
        raise located(error, source, keys) from None


def _built(given: Mapping[str, Any], changes: Mapping[str, Any]) -> tuple[Study[Any, Any], Case]:
    given, changes = keyed(given, ["study"]), keyed(changes, ["study"])
    study = registry.study(changes.pop("study", given.pop("study", "cylinder")))
    specs = study.case_type.key_specs()
    given, changes = keyed(given, specs), keyed(changes, specs)
    replaced = {other for name in changes for other in study.replaces.get(name, ())}
    kept = {name: value for name, value in given.items() if name not in replaced}
    return study, study.case_type.from_mapping(kept | changes)
