"""An erratum is data plus an experiment that computes its effect."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from textwrap import shorten
from typing import Literal

from pycond.core.display import Row, Sheet, card, shown


@dataclass(frozen=True)
class Effect:
    """One quantity, computed with a defect and without it.

    Attributes
    ----------
    quantity : str
        What was computed.
    wrong, right : float
        Its value with the defect, and without it.
    unit : str
        The unit of both, or empty for a pure number.
    """

    quantity: str
    wrong: float
    right: float
    unit: str = ""

    def __repr__(self) -> str:
        values = f"wrong {shown(self.wrong)}, right {shown(self.right)} {self.unit}".strip()
        return f"<Effect {shorten(self.quantity, 89 - len(values), placeholder='…')}: {values}>"

    def _repr_html_(self) -> str:
        rows = [Row("as published", self.wrong, self.unit), Row("corrected", self.right, self.unit)]
        return card(self.quantity, rows=rows)


Certainty = Literal["certain", "inferred"]
Experiment = Callable[[], Sequence[Effect]]


@dataclass(frozen=True, kw_only=True)
class Erratum:
    """One defect of a publication.

    Attributes
    ----------
    id : str
        A stable name that begins with the study, such as ``"channel-latent-heat"``.
    title, printed, meant : str
        The defect in one line, what the publication says, and what it should say.
    where : str
        The routine, or the equation or section of the publication.
    certainty : {"certain", "inferred"}
        Whether the page shows the defect, or it is the best explanation of the printed numbers.
    experiment : callable
        Takes no argument, and computes a sequence of `Effect`.
    """

    id: str
    title: str
    printed: str
    meant: str
    where: str
    certainty: Certainty
    experiment: Experiment

    @property
    def study(self) -> str:
        """The start of the id, which is one word but for the flat plate."""
        return "flat-plate" if self.id.startswith("flat-plate-") else self.id.partition("-")[0]

    def __repr__(self) -> str:
        return shorten(f"<Erratum {self.id}: {self.title}", 99, placeholder="…") + ">"

    def _repr_html_(self) -> str:
        rows = [(name, getattr(self, name)) for name in ("printed", "meant", "where", "certainty")]
        return card(
            self.id,
            summary=self.title,
            rows=[Row(name, "", meaning=text) for name, text in rows],
            notes=["Call experiment() to compute its effect."],
        )


class Catalogue(list[Erratum]):
    """The errata of one module, each written as a decorator on its experiment.

    The id is `prefix` and the function's name: `_dry_wall` gives "channel-dry-wall".
    """

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix

    def erratum(
        self, *, title: str, printed: str, meant: str, where: str, certainty: Certainty = "certain"
    ) -> Callable[[Experiment], Experiment]:
        def add(experiment: Experiment) -> Experiment:
            name = self._prefix + experiment.__name__.replace("_", "-")
            texts = {"title": title, "printed": printed, "meant": meant, "where": where}
            self.append(Erratum(id=name, certainty=certainty, experiment=experiment, **texts))
            return experiment

        return add


class Errata(dict[str, Erratum]):
    """Errata by id."""

    def __repr__(self) -> str:
        return f"<{len(self)} errata by id, such as {next(iter(self), '')!r}>"

    def _repr_html_(self) -> str:
        rows: dict[str, list[tuple[str, str, str]]] = {}
        for each in self.values():
            rows.setdefault(each.study, []).append((each.id, each.title, each.certainty))
        sheets = [
            Sheet(f"{study} ({len(found)})", ("id", "defect", "certainty"), found, folded=True)
            for study, found in rows.items()
        ]
        return card(f"{len(self)} errata", sheets=sheets)
