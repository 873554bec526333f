"""The ways to run the 1991 program. Nothing heavy is imported, so `--help` can list them."""

from typing import Literal, get_args

Edition = Literal["listing", "tables"]
Arithmetic = Literal["vax", "single", "double"]
ARITHMETICS: tuple[Arithmetic, ...] = get_args(Arithmetic)
