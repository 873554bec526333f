"""The 1991 program, as published. Its results are historical and physically wrong."""

from typing import TYPE_CHECKING

from pycond.core.lazy import lazy_exports

if TYPE_CHECKING:
    from pycond.heritage.inputs import LegacyInputs
    from pycond.heritage.program import run_legacy
    from pycond.heritage.reference import load_table, table_names
    from pycond.heritage.results import LegacyRun, LegacyStop
    from pycond.heritage.routines import Routines
else:
    __getattr__ = lazy_exports(
        __name__,
        {
            "LegacyInputs": ".inputs",
            "LegacyRun": ".results",
            "LegacyStop": ".results",
            "Routines": ".routines",
            "load_table": ".reference",
            "run_legacy": ".program",
            "table_names": ".reference",
        },
    )

__all__ = [
    "LegacyInputs", "LegacyRun", "LegacyStop", "Routines",
    "load_table", "run_legacy", "table_names",
]  # fmt: skip
