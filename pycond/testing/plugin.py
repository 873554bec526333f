"""The pytest plugin. Every pytest run loads it, so it imports nothing until a fixture is used."""

from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from pycond.harness.tracing.labelled.checkpoints import Checkpoints
    from pycond.testing.oracle import Oracle


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("pycond").addoption(
        "--pycond-backend",
        choices=("fortran", "python"),
        default="fortran",
        help="what answers for pycond_oracle: the compiled Fortran, or its pure-Python twin",
    )


@pytest.fixture(scope="session")
def pycond_oracle(pytestconfig: pytest.Config) -> "Oracle":
    """The Fortran in double precision, whole or routine by routine."""
    from pycond.testing.oracle import Oracle

    return Oracle(pytestconfig.getoption("--pycond-backend"))


@pytest.fixture
def pycond_checkpoints() -> "Checkpoints":
    """An empty recorder for the values of your port; pass it to `assert_checkpoints`."""
    from pycond.harness.tracing.labelled.checkpoints import Checkpoints

    return Checkpoints()
