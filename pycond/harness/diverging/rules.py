"""Every special rule of `diverge`, by name. The code asks `applies` at the one place of each.

The project's corpus of ports switches each rule off in turn, and holds a case that then fails.
"""

RULES = {
    # Judging the results
    "clocks": "A number that is worked out from the time of day is no result.",
    "quoted-numbers": "A number that stands in a text constant is no result.",
    "short-numbers": "A short number from Python is exact, unless it was rounded to be printed.",
    "labels": "Numbers under the same label are paired, in whatever order they are printed.",
    "progress-lines": "A line of words that only one side repeats is paired with nothing.",
    "columns": "Two tables with the same rows are paired column by column, if one has more.",
    "transposed": "A table with its rows and columns exchanged is read the other way.",
    "renamed-files": "Files under different names are paired by their contents.",
    "missing-rows": "An extra or a missing part of a table that both print is a difference.",
    "held-results": "The candidate must hold a number that only the reference prints.",
    "messages": "A complaint that both know, or one message for another, is a difference.",
    "final-values": "A side that prints nothing is judged by what its variables end with.",
    "zero-based": "A subscript or a loop's bound may differ by 1 where it is no printed result.",
    "rounding": "A result may differ by as much as the rounding of its recorded steps explains.",
    "cancellation": "A small remainder of large terms has only the digits that they leave it.",
    "promotion": "A result in single precision may be that of the same program in double.",
    "long-run": "Beyond the recording, a result may differ by the rounding of 10¹⁰ steps.",
    # Pairing the values
    "widening": "A single-precision run that cannot be built again is worked out in double.",
    "near-values": "Nearly equal values are paired if they have a name or operands in common.",
    "elements": "In arrays of the same name, a value must stand in the corresponding element.",
    "vouching": "A value that only one side holds is right if a paired value was made from it.",
    # Blaming a statement
    "spreading": "A statement whose two values differ and spread is a fault, whatever the results.",
    "named-operands": "Blame passes to a variable that the two statements read with other values.",
    "counterpart-first": "A statement with a counterpart is blamed before a temporary with none.",
    "steering": "If a right statement ran out of turn, a wrong value before it is to blame.",
    "constants": "A difference that single-precision constants explain is named as such.",
    "unset": "A Fortran variable that is read before it is set is a fault if a result needs it.",
    "self-check": "No statement is blamed from a recorded run that gives other results.",
}

switched_off: set[str] = set()


def applies(rule: str) -> bool:
    return bool(RULES[rule]) and rule not in switched_off
