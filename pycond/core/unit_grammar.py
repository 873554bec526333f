"""The one reader of unit text: the products of names and powers that it could mean.

Pint evaluates whatever expression it is given, 9**9**9 included, so it sees only these products,
rebuilt from what was typed.
"""

import re
import unicodedata
from fractions import Fraction
from itertools import islice, product
from typing import NamedTuple

from pycond.core.numerals import TYPOGRAPHY

MAX_LENGTH = 200
_MOST_READINGS = 64

# A fraction's slash is held as "|" while the unit is split at the others.
_POWER = r"(?:\^?(?:([-+]?\d{1,2}(?:\.\d{1,3})?)|\(([-+]?\d{1,2}(?:\.\d{1,3}|\|[1-9]\d?)?)\)))?"
_FACTOR = re.compile(rf"([a-zA-Z]+H2O|[^\W\d]+|%){_POWER}(?!\d)[ *.·⋅×-]*")
_RESPELT = (
    (r"(?i)(?:°|\bo(?=c\b)|\bdeg(?:r[eé]e?s?)?) ?(?:(c)(?:elsius)?|(f)(?:ahrenheit)?|([kr]))\b",
     r" deg\1\2\3"),
    ("°", " degree"),
    (r"""^(?:"|''|′′|”)$""", "inch"),
    (r"(?i)(?<=cal)[ _]?\(?IT\b\)?", "_it"),
    (r"(?i)(?:(?<=psi)|(?<=bar)|(?<=pa)) ?(?:\(a(?:bs)?\)|a(?:bs(?:olute)?)?)$", ""),
    (r"(?i)\bsq\.? ?(ft|in|m)\b", r"\g<1>2"),
    (r"(?i)\bcu\.? ?(ft|in|m)\b", r"\g<1>3"),
    (r"(?i)\b(mm|cm|in) (Hg|H2O)\b", r"\1\2"),
    (r" *(\^|\*\*) *", "^"),
    (r"(?<=\d)/(?=\d)", "|"),
)  # fmt: skip
# Pint would read these as a millikelvin, a yarn count or a plural.
_TWO_NAMES = re.compile(r"([cmk]?m|k?g|mol|m?[Pp]a|k?N|J|W)([Kks])|(k?N)(m)")
_PERHAPS_TWO_NAMES = re.compile(r"([cm]?m|k?g|m?Pa|N)([KCs])", re.IGNORECASE)

# Names that are understood in any letter case. To Pint, k is Boltzmann's constant, pa a picoyear
# and cp a cup. No name here would turn a milli into a mega, but mm.
_ANY_CASE = (
    "mm cm m km s kg g K J kJ W kW Pa kPa bar atm psi cP cSt kelvin degC degF degR torr mmHg inHg "
    "in inch inches ft foot feet lb lbf Btu cal kcal cal_it kcal_it hr min sec mph meter metre "
    "micron pascal watt joule"
)
_SPELLINGS = {name.lower(): name for name in _ANY_CASE.split()} | {
    "c": "degC", "celsius": "degC", "degree_celsius": "degC",
    "f": "degF", "fahrenheit": "degF", "degree_fahrenheit": "degF",
    "degk": "K", "δk": "K", "%": "percent", "lbm": "lb", "ata": "at",
    "psia": "psi", "bara": "bar",
    "mmh2o": "mm_H2O", "cmh2o": "cm_H2O", "inh2o": "inch_H2O_39F",
}  # fmt: skip
_RARER_MEANINGS = {"R": ["degR"], "fps": ["foot_per_second"]}


class Factor(NamedTuple):
    name: str
    power: Fraction
    divides: bool = False  # it follows a slash


Reading = tuple[tuple[str, Fraction], ...]  # Pint's names, with their powers


def factors(text: str) -> list[Factor] | None:
    """The names and powers as typed, or None if `text` is not a product of them.

    All that follows a slash divides, so W/m.K, W/m/K and W/(m K) are one unit.
    """
    if len(text) > MAX_LENGTH:
        return None
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text)).translate(TYPOGRAPHY).strip()
    for typed, plain in _RESPELT:
        text = re.sub(typed, plain, text)
    found = []
    for index, side in enumerate(map(str.strip, text.split("/"))):
        if index == 0 and side in ("", "1", "1.0", "-"):
            continue
        rest = side[1:-1].strip() if side.startswith("(") and side.endswith(")") else side
        while match := _FACTOR.match(rest):
            power = Fraction((match[2] or match[3] or "1").replace("|", "/"))
            found.append(Factor(match[1], power, index > 0))
            rest = rest[match.end() :]
        if rest or not side:
            return None
    return found


def readings(typed: list[Factor]) -> list[Reading]:
    """What the factors could mean, the likeliest first. Pint may not know every name."""
    choices = product(*(_meanings(factor, alone=len(typed) == 1) for factor in typed))
    return [sum(choice, ()) for choice in islice(choices, _MOST_READINGS)]


def is_doubtful(factor: Factor, alone: bool) -> str | None:
    """What to write instead, if only the expected dimension could settle this factor."""
    name, power, divides = factor
    if alone and name in ("ms", "mK") and power == 1 and not divides:
        return None
    if name == "ms":
        return "m*s or millisecond"
    if _TWO_NAMES.fullmatch(name) and power != 1:
        return "each name apart, with its own power"
    return {"C": "degC or coulomb", "c": "degC", "F": "degF or farad", "f": "degF"}.get(name)


def expression(reading: Reading) -> str:
    """The reading as Pint takes it. Within a product, a degree is a difference."""
    if len(reading) == 1 and reading[0][1] == 1:
        return reading[0][0]
    terms = (
        f"{'delta_' * (name in ('degC', 'degF'))}{name}**{float(power)!r}"
        for name, power in reading
    )
    return "*".join(terms) or "dimensionless"


def _meanings(factor: Factor, alone: bool) -> list[Reading]:
    name, sign = factor.name, Fraction(-1 if factor.divides else 1)
    power = sign * factor.power
    spelt = [_SPELLINGS.get(name.lower(), name), *_RARER_MEANINGS.get(name, ())]
    # S, G, mM and their like are symbols of their own before they are slips of the shift key.
    if name in ("S", "G", "M") or (name[0].islower() and not name.islower()):
        spelt.insert(0, name)
    whole: list[Reading] = [((each, power),) for each in dict.fromkeys(spelt)]
    surely_two = _TWO_NAMES.fullmatch(name)
    if not (parts := surely_two or _PERHAPS_TWO_NAMES.fullmatch(name)):
        return whole
    first, last = (_SPELLINGS.get(part.lower(), part) for part in parts.groups() if part)
    split: list[Reading] = [((first, sign), (last, power)), ((first, power), (last, power))]
    prefers_split = surely_two and not (alone and name in ("ms", "mK") and power == 1)
    return list(dict.fromkeys(split + whole if prefers_split else whole + split))
