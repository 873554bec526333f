import textwrap
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest

from pycond.harness.tracing.recording import rows_of
from pycond.harness.tracing.slots import unpack

PROGRAMS = Path(__file__).with_name("programs")


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a file in the current folder, which starts empty."""
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text if name.endswith(".f") else textwrap.dedent(text), encoding="utf-8")
        return name

    return write


def _values_of(recording):
    """By `routine.variable`, each value, with its indices before it if it has any."""
    found, sites = defaultdict(list), recording._outline.sites
    for rows in rows_of(recording):
        for row in rows:
            if (site := sites.get(row["site"])) and site.is_value:
                value = complex(row["real"], row["imag"]) if row["complex"] else row["real"].item()
                indices = unpack(np.array([row["element"]]), int(row["rank"]))[0].tolist()
                found[str(site.name)].append((*indices, value) if indices else value)
    return found


@pytest.fixture
def values_of():
    return _values_of
