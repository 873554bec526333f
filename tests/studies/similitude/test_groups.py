from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pycond.core.errors import InputError
from pycond.studies.similitude import course, named, pi_groups
from pycond.studies.similitude.dimensions import read_unit


def described(*arguments):
    return {str(group): " or ".join(group.known_as) for group in pi_groups(*arguments).groups}


def test_pressure_drop_in_a_rough_pipe():
    assert described(course.PIPE, course.PIPE_REPEATING) == {
        "dp/(V^2·rho)": "Eu (Euler)",
        "L/D": "",
        "roughness/D": "",
        "mu/(V·rho·D)": "1/Re (Reynolds)",
    }


def test_drag_of_a_sphere():
    assert described(course.SPHERE) == {
        "F/(D^2·V^2·rho)": "Cd (force coefficient)",
        "nu/(D·V)": "1/Re (Reynolds)",
    }


def test_convection_in_a_pipe():
    assert described(course.CONVECTION, course.CONVECTION_REPEATING) == {
        "h·D/k": "Nu (Nusselt) or Bi (Biot)",
        "cp·mu/k": "Pr (Prandtl)",
        "V·D·rho/mu": "Re (Reynolds)",
    }


def test_exponents_are_exact_fractions():
    (blast,) = pi_groups({"R": "m", "E": "J", "rho": "kg/m^3", "t": "s"}).groups
    fifth = Fraction(1, 5)
    assert blast.exponents == {"R": 1, "E": -fifth, "rho": fifth, "t": -2 * fifth}


@pytest.mark.parametrize(
    ("variables", "known_as"),
    [
        ({"V": "m/s", "L": "m", "x": "m^2/s"}, "Re (Reynolds) or Pe (Péclet)"),
        ({"V": "m/s", "L": "m", "α": "m^2/s"}, "Pe (Péclet)"),
        ({"a": "m^2/s", "ν": "m^2/s"}, "1/Pr (Prandtl)"),
        ({"nu": "m^2/s", "D": "m^2/s"}, "Sc (Schmidt)"),
        ({"x": "m^2/s", "y": "m^2/s"}, ""),
        ({"g": "m/s^2", "V": "m/s", "L": "m"}, "1/Fr^2 (Froude)"),
        ({"V": "m/s", "c": "m/s"}, "Ma (Mach)"),
        ({"V": "m/s", "W": "m/s"}, ""),
        ({"tau": "Pa", "V": "m/s", "rho": "kg/m^3"}, "Cf (friction coefficient)"),
        ({"s": "N/m", "V": "m/s", "rho": "kg/m^3", "d": "mm"}, "1/We (Weber)"),
    ],
)
def test_names_claim_no_more_than_units_and_symbols_show(variables, known_as):
    assert list(described(variables).values()) == [known_as]


@pytest.mark.parametrize("entry", named._GROUPS, ids=lambda entry: entry[1])
def test_each_well_known_group_is_dimensionless_and_recognised(entry):
    symbol, title, *forms = entry
    for form in map(named._form, forms):
        exponents, dimensions = {}, {}
        for role, power in form.items():
            dimension, symbols = named._ROLES[role]
            name = (symbols or role).split()[-1]
            exponents[name], dimensions[name] = power, read_unit(f"[{dimension}]").dimension
        assert not any(np.array(list(exponents.values())) @ np.array(list(dimensions.values())))
        assert f"{symbol} ({title})" in named.recognise(exponents, dimensions)


@pytest.mark.parametrize(
    ("repeating", "message"),
    [
        (["D", "L", "V"], "not independent: L/D is dimensionless. A valid choice is D, V, rho"),
        (["dp", "V", "rho"], r"not independent: rho·V\^2/dp is dimensionless"),
        (["D", "V", "rho", "mu"], "not independent"),
        (["D", "V"], "too few repeating variables, 2 of 3: add rho"),
        (["D", "D", "V"], "'D' is given twice"),
        (["D", "v", "rho"], "unknown variable 'v'; did you mean 'V'"),
    ],
)
def test_a_bad_choice_of_repeating_variables_is_explained(repeating, message):
    with pytest.raises(InputError, match=message):
        pi_groups(course.PIPE, repeating)


# Each row is a variable, and each column twice its power of a unit.
MATRICES = st.integers(1, 7).flatmap(
    lambda bases: st.lists(
        st.lists(st.sampled_from([0, 0, 2, -2, 4, -6, 1, -3]), min_size=bases, max_size=bases),
        min_size=1,
        max_size=10,
    )
)


def variables_of(matrix):
    units = ("kg", "m", "s", "K", "A", "mol", "cd")
    return {
        f"q{index}": " ".join(f"{u}^({power}/2)" for u, power in zip(units, row, strict=False))
        for index, row in enumerate(matrix)
    }


def assert_is_a_basis(found, matrix):
    """Dimensionless exactly; independent and complete by the rank that NumPy's SVD finds."""
    names = variables_of(matrix)
    rows = [[group.exponents.get(name, 0) for name in names] for group in found.groups]
    assert len(rows) == len(matrix) - np.linalg.matrix_rank(matrix)
    if rows:
        assert not (np.array(rows, dtype=object) @ np.array(matrix, dtype=object)).any()
        assert np.linalg.matrix_rank(np.array(rows, dtype=float)) == len(rows)
    for group in found.groups:
        assert group.exponents.keys() - set(found.repeating) == {group.variable}


@settings(max_examples=200)
@given(MATRICES)
def test_groups_are_dimensionless_independent_and_complete(matrix):
    assert_is_a_basis(pi_groups(variables_of(matrix)), matrix)


@given(MATRICES, st.data())
def test_a_choice_is_accepted_exactly_when_it_is_independent(matrix, data):
    rank = np.linalg.matrix_rank(matrix)
    picks = data.draw(st.permutations(range(len(matrix))))[:rank]
    chosen = tuple(f"q{index}" for index in picks)
    if rank and np.linalg.matrix_rank([matrix[index] for index in picks]) < rank:
        with pytest.raises(InputError, match="not independent"):
            pi_groups(variables_of(matrix), chosen)
    else:
        found = pi_groups(variables_of(matrix), chosen)
        assert found.repeating == chosen
        assert_is_a_basis(found, matrix)
