"""Defects of the listing's secant, each tried on a sound film with the others mended."""

from pycond.core.erratum import Catalogue, Effect
from pycond.heritage.errata.bench import DX, PLANE, assigned, sound_film, sound_scalars
from pycond.heritage.mending import Edit, InsertBefore, Replace, mended
from pycond.heritage.routines import Routines

_MENDS: dict[str, tuple[Edit, ...]] = {
    "dx": (InsertBefore("secant.aa1", f"aa1b = aa1b * {DX!r}"),),
    "flux": (Replace("secant.aa1", "aa1b"),),
    "sign": (
        Replace("secant.e1", "(bk - somb) - (aa1b - somc)"),
        Replace("secant.e", "(bk - somb) - (aa1 - somc)"),
    ),
    # In a sound film the sensible heat is proportional to ψ, so this is what a sweep would find.
    "sweep": (
        Replace("secant.e1", "somc * psi[1] / psib", part="somc"),
        Replace("secant.e", "somc * psi[k] / psib", part="somc"),
    ),
    "absolute": (Replace("secant.next", "psi[k + 1] / (e[k] - e[k - 1])"),),
    "shift": (Replace("secant.older", "psi[k - 1]"), Replace("secant.newer", "psi[k]")),
    "stop": (Replace("secant.change", "abs((psi[k + 1] - psi[k]) / psi[k])"),),
    "answer": (InsertBefore("secant.change", "psik[i] = psi[k + 1]"),),
}


def _keeping(*defects: str) -> Routines:
    return mended(*(edit for name in _MENDS if name not in defects for edit in _MENDS[name]))


def _ratio(routines: Routines, **changes: float) -> float:
    """PSIK/PSIB. The listing's one sweep before the secant still has the last plane's ψ."""
    scalars = sound_scalars("secant", PLANE, somc=sound_film(PLANE - 1).sensible_heat, **changes)
    return routines.secant(PLANE, **scalars) / scalars["psib"]


def _growth(defect: str) -> list[Effect]:
    wrong, right = (100 * (_ratio(each) - 1) for each in (_keeping(defect), _keeping()))
    return [Effect("growth of ψ from 59° to 60°, other defects mended", wrong, right, "%")]


_catalogue = Catalogue("listing")


@_catalogue.erratum(
    title="The energy balance lacks DX",
    printed="E=(SOMB+BK)-(AA1B+SOMC): a flux in W/m² among heat flows in W/m.",
    meant="The flux times DX, as in the text's energy balance.",
    where="SECANT, @secant.e1 and @secant.e",
)
def _residual_dx() -> list[Effect]:
    return _growth("dx")


@_catalogue.erratum(
    title="The sensible heat enters the balance with the wrong sign",
    printed="SOMB − SOMC, beside a latent heat that goes as PSI − PSIB.",
    meant="SOMC − SOMB. It matters little while cp·ΔT/h_fg is small.",
    where="SECANT, @secant.e1 and @secant.e",
)
def _residual_sign() -> list[Effect]:
    return _growth("sign")


@_catalogue.erratum(
    title="The balance reads AA1, which is never set",
    printed="AA1B in the first residual, and AA1, zero on the VAX, in all the others.",
    meant="The same wall flux in each. With none, nothing condenses.",
    where="SECANT, @secant.aa1",
)
def _unset_flux() -> list[Effect]:
    return _growth("flux")


@_catalogue.erratum(
    title="The secant does not redo the sweep for each trial",
    printed="One sweep before the secant and one after it, so every trial sees the same SOMC.",
    meant="A sweep for each trial ψ, as the text describes. It matters little while "
    "cp·ΔT/h_fg is small.",
    where="SECANT, @secant.e",
)
def _secant_sweep() -> list[Effect]:
    return _growth("sweep")


@_catalogue.erratum(
    title="The secant divides by an absolute value",
    printed="PSI(K1+1)/ABS(E(K1)-E(K1-1)), which turns the sign when the residual falls.",
    meant="No ABS, as in equation (33). PSIB=ABS(PSIC), further down, hides the symptom.",
    where="SECANT, @secant.next",
)
def _secant_absolute() -> list[Effect]:
    return [
        Effect("PSIK/PSIB, other defects mended", _ratio(_keeping("absolute")), _ratio(_keeping()))
    ]


@_catalogue.erratum(
    title="The secant shifts its trials while K1 advances too",
    printed="PSI(K1-1)=PSI(K1) and PSI(K1)=PSI(K1+1) inside DO 60 K1.",
    meant="One or the other. With both, the second line is drawn through one trial twice, "
    "so the first step is also the last.",
    where="SECANT, @secant.older and @secant.newer",
)
def _secant_shift() -> list[Effect]:
    # A first step that lands on the root would hide the defect; with AA1 unset it does not land.
    wrong, right = _ratio(_keeping("shift", "flux")), _ratio(_keeping("flux"))
    return [Effect("PSIK/PSIB with AA1 unset, where the root is 1", wrong, right)]


@_catalogue.erratum(
    title="The secant stops when it stalls, not when it converges",
    printed="ABS((E(K1)-E(K1-1))/E(K1)).LE.EPS, which grows as the residual vanishes, and "
    "divides by zero on an exact root.",
    meant="A test that the residual, or the change in ψ, is negligible.",
    where="SECANT, @secant.change",
)
def _secant_stop() -> list[Effect]:
    tested = []
    for routines in (_keeping("stop"), _keeping()):
        _ratio(routines)
        tested.append(assigned(routines, "secant.change")[1])
    return [Effect("what is held against EPS = 0.001 once the root is found", tested[0], tested[1])]


@_catalogue.erratum(
    title="PSIK can be read before it is set",
    printed="PSIK is assigned after the two exits from the loop. An exit on the first pass "
    "returns the last plane's value, or zero.",
    meant="The assignment before the exits.",
    where="SECANT, @secant.psik",
)
def _unset_answer() -> list[Effect]:
    wrong, right = (_ratio(each, eps=0.2) for each in (_keeping("answer"), _keeping()))
    return [Effect("PSIK/PSIB with EPS = 0.2, other defects mended", wrong, right)]


ERRATA = tuple(_catalogue)
