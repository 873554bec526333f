"""The table that `reproduce_study` returns. It has a module of its own because it needs pandas."""

import pandas as pd

from pycond.core.display import Sheet, card

_SHOWN = ["id", "quantity", "printed", "computed", "unit", "right"]


class Scores(pd.DataFrame):
    """A DataFrame that shows its verdicts first. Any table made from it is a plain DataFrame."""

    def _is_whole(self) -> bool:
        return {*_SHOWN, "verdict", "holds"} <= set(self.columns)

    def __str__(self) -> str:
        return super().__repr__()

    def __repr__(self) -> str:
        if not self._is_whole():
            return str(self)
        outcomes = self["verdict"].where(self["holds"], "DIFFER").value_counts()
        return f"<Scores: {', '.join(f'{count} {name}' for name, count in outcomes.items())}>"

    def _repr_html_(self) -> str:
        if not self._is_whole():
            return self.to_html()
        cells = self[_SHOWN].astype(object).where(self[_SHOWN].notna(), None)
        return card(
            f"{len(self)} printed numbers, recomputed",
            variant="as published",
            warnings=[f"The verdict on {name} fails." for name in self["id"][~self["holds"]]],
            sheets=[
                Sheet(f"{verdict} ({len(rows)})", _SHOWN, rows.to_numpy().tolist(), len(rows) > 12)
                for verdict, rows in cells.groupby(self["verdict"], sort=False)
            ],
        )
