"""From the name that a user types to CoolProp's own, or to the reason why there is none."""

from functools import cache, lru_cache

from pycond.core.errors import InputError
from pycond.cylinder.coolprop import library

_METALS = frozenset(
    ("sodium", "potassium", "mercury", "lithium", "caesium", "cesium", "rubidium", "nak")
)
_COMMON_NAMES = {"steam": "Water", "eau": "Water"}
_EXPLICITLY = "leave out the name and give t_sat, rho_l, rho_v, mu_l, mu_v, k_l, cp_l and h_fg"


@lru_cache(maxsize=256)
def canonical(name: str) -> str:
    typed, names = _squeezed(name), _names()
    if typed in names:
        return names[typed]
    if typed in _METALS:
        raise InputError(f"fluid: CoolProp has no liquid metals; for {name!r}, {_EXPLICITLY}")
    mixtures = library().get_global_param_string("predefined_mixtures").lower().split(",")
    if f"{typed}.mix" in mixtures:
        raise InputError(
            f"fluid: {name} is a mixture that CoolProp cannot treat as one fluid; {_EXPLICITLY}"
        )
    slips = [fluid for alias, fluid in names.items() if _is_slip(typed, alias)]
    hint = f"; did you mean {slips[0]!r}? If not," if slips else ", so"
    raise InputError(
        f"unknown fluid {name[:80]!r}: CoolProp has no vapour of that name{hint} {_EXPLICITLY}"
    )


def _squeezed(name: str) -> str:
    name = name.lower().replace("sulph", "sulf")
    return name.replace("-", "").replace(" ", "").replace("_", "")


@cache
def _names() -> dict[str, str]:
    """Every name and alias, squeezed → CoolProp's own name."""
    names = dict(_COMMON_NAMES)
    for fluid in library().get_global_param_string("FluidsList").split(","):
        names |= dict.fromkeys(map(_squeezed, [*library().get_aliases(fluid), fluid]), fluid)
    return names


def _is_slip(typed: str, known: str) -> bool:
    """Whether one letter was added or dropped, or two neighbours were swapped.

    Names that are merely alike are other substances: ethylene glycol and propylene glycol, hexene
    and hexane, ethylamine and methylamine, R134 and R134a. So a changed letter is no slip, nor is
    anything in the first letter, a formula or a refrigerant's number.
    """
    if typed[:1] != known[:1] or not (typed + known).isalpha() or len(known) < 5:
        return False
    if len(typed) == len(known):
        pairs = range(len(known) - 1)
        return any(typed == known[:i] + known[i + 1] + known[i] + known[i + 2 :] for i in pairs)
    short, long = sorted((typed, known), key=len)
    return len(long) == len(short) + 1 and any(
        long[:i] + long[i + 1 :] == short for i in range(len(long))
    )
