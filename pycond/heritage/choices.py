"""The ways to run the 1991 program. Nothing heavy is imported, so `--help` can list them."""

from typing import Literal, get_args

Edition = Literal["listing", "tables"]
Arithmetic = Literal["vax", "single", "double", "micro"]
ARITHMETICS: tuple[Arithmetic, ...] = get_args(Arithmetic)

# What the march tables need in the micro arithmetic. `reproduce` can take each one away.
INGREDIENTS = {
    "accumulator": "An operator's result keeps 32 bits until it is stored.",
    "temporaries": "A left operand is rounded to 24 bits if the right one has to be computed.",
    "product": "A product leaves out the low half times the low half.",
    "quotient": "A quotient divides by 16 bits, after a correction for the other 16.",
    "reading": "A number that is read is scaled by powers of ten in the accumulator.",
    "printing": "Eight digits are cut from a 24-bit fraction.",
    "stored-flow": "2*PSIB - PSIA is stored before it is multiplied by 1.001.",
    "short-u": "The march reads plane A's velocities with seven digits.",
    "fitted-psib": "PSIB is fitted, and stands for the machine's sine and power.",
}
