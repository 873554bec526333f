"""Dates and times of day, in text whose digits are all 1."""

import re

DATE_MARK = "\4"  # stands in an outline for a date that has words in it
STAMP = (
    r"(?:1111(?:-11-11|/[ 1]1/[ 1]1|\.11\.11)(?:t11:11(?::11(?:\.1++)?)?(?:z|[-+]11:11)?)?"
    r"|1?1/[ 1]?1/(?:1111|11)|1?1(?:-11-|\.11\.)1111|(?<!\w\()1?1:[ 1]1:[ 1]1(?:\.1++)?"
    r"|(?<![(\[,])11:11)(?![-/:.]?1)"
)
# With their true digits, these are neither: 64:64:64, 16/16/32, 10/0/10, MAR 12 1500.
IMPOSSIBLE = re.compile(
    rb"^(?:2[4-9]|[3-9]\d):|:[6-9]\d|^(?:(?:1[3-9]|[2-9]\d)/){2}|^0/|/ ?0+/"
    rb"|(?<![\d.])(?!19|20)\d{4}"
)

_MONTHS = "january february march april may june july august september october november december"
_MONTH = "|".join(f"{name[:3]}(?:{name[3:]})?" for name in _MONTHS.split())
# Each starts with fixed characters, and so is found far more quickly than a date is.
_CLUES = rb":11 ?[ap]m", rb"-11(?<=[a-z]{3}-11)", rb"1111(?<=[ ,a-z]1111)(?!\.?1)"
_WEEKDAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?,? +"
_TIME = r"1?1:11(?::11)?"
_DAY = rf"(?:{_MONTH})\.? +1?1,? +(?:{_TIME} +(?:[a-z]{{2,4}} +){{0,2}})?|1?1 ?(?:{_MONTH}),? ?"
_IN_WORDS = re.compile(
    rf"(?<![\w.])(?:{_TIME} ?[ap]m|1?1-(?:{_MONTH})-11(?:11)?|(?:{_WEEKDAY})?(?:{_DAY})1111)"
    r"(?!\w|\.1| +[-+]?1*\.1)".encode()  # before a real number, its parts may be columns
)


def with_dates(plain: bytes) -> bytes:
    """Text in lower case, with each date or time such as "20 dec 2026" marked as one field."""
    if not any(x in plain for x in b"acjnp") or not any(re.search(x, plain) for x in _CLUES):
        return plain
    return _IN_WORDS.sub(lambda found: DATE_MARK.encode() * len(found[0]), plain)
