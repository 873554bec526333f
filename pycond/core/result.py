"""A result is a frozen dataclass of labelled numbers and tables. It never holds a NaN.

@dataclass(frozen=True, kw_only=True)
class PipeResult(Result):
    t_out: float = output("K", "outlet temperature")
    stations: Table = output("", "values along the pipe")
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pycond.core.case import Case
from pycond.core.display import Row, Sheet, card, shown
from pycond.core.errors import SolverError
from pycond.core.faults import numerical_faults
from pycond.core.plot import Plot

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Variant = Literal["as published", "corrected"]

_REPR_WIDTH = 100
_OPEN_TABLE_ROWS = 12  # a result's card folds a longer table


class Table(Mapping[str, NDArray[Any]]):
    """Named columns of one length, each with its unit. A column is a NumPy array.

    An entry that has no value is masked (`numpy.ma`). It is null in JSON and empty in CSV.

    Parameters
    ----------
    **columns : tuple of (array_like, str)
        Each column's values and unit. The unit is ``""`` for text and pure numbers.

    Attributes
    ----------
    units : dict of str to str
        The unit of each column.

    Examples
    --------
    >>> from pycond.core.result import Table
    >>> table = Table(x=([0.0, 0.5], "m"), t=([300.0, 310.0], "K"))
    >>> table
    Table(x (m), t (K); 2 rows)
    >>> table["t"]
    array([300., 310.])
    """

    def __init__(self, **columns: tuple[ArrayLike, str]) -> None:
        self._columns = {name: np.asanyarray(values) for name, (values, _) in columns.items()}
        self.units = {name: unit for name, (_, unit) in columns.items()}
        shapes = {column.shape for column in self._columns.values()}
        if len(shapes) != 1 or len(shapes.pop()) != 1:
            raise ValueError("a table's columns must be one-dimensional and of one length")
        for name, column in self._columns.items():
            if column.dtype == object:
                raise ValueError(f"column {name} must be numbers or text; mask what is missing")
            if column.dtype.kind == "f" and False in np.isfinite(column).tolist():
                raise SolverError("not-finite", f"the computed {name} is not finite")

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and (self.units, self.to_dict()) == (
            other.units,
            other.to_dict(),
        )

    def __repr__(self) -> str:
        return _fitted("Table(", self.headings, f"; {_counted(self.rows, 'row')})")

    def _repr_html_(self) -> str:
        return card(f"Table of {_counted(self.rows, 'row')}", sheets=[self.sheet()])

    def sheet(self, caption: str = "", *, folded: bool = False) -> Sheet:
        """The table as a part of a notebook card."""
        return Sheet(caption, self.headings, list(zip(*self.values(), strict=True)), folded)

    @property
    def headings(self) -> list[str]:
        """Each column's name, with its unit in brackets."""
        return [f"{name} ({unit})" if unit else name for name, unit in self.units.items()]

    @property
    def rows(self) -> int:
        """The number of rows."""
        return len(next(iter(self._columns.values())))

    def to_dict(self) -> dict[str, list[Any]]:
        """Each column as a list, with None for a masked entry."""
        return {name: column.tolist() for name, column in self.items()}

    def to_frame(self) -> "pd.DataFrame":
        """The columns as a pandas data frame, with NaN for a masked entry."""
        import pandas as pd

        return pd.DataFrame(self._columns)


class Output(NamedTuple):
    """One declared field of a result."""

    name: str
    value: Any
    unit: str
    doc: str


def output(unit: str, doc: str) -> Any:
    """A field that is printed and saved: a number, None, text, a tuple of those, or a Table."""
    return field(metadata={"output": (unit, doc)})


@dataclass(frozen=True, kw_only=True)
class Result:
    """Base of every result. A solver that has no answer raises SolverError instead.

    In a notebook a result shows its values with their units, its tables and its warnings.

    Attributes
    ----------
    case : Case
        The inputs, in SI units.
    variant : {"as published", "corrected"}
        Whether the numbers follow the publication, mistakes included, or the corrected model.
    status : str
        ``"ok"``, or a short name for the way in which the solution ended.
    warnings : tuple of str
        Where the model no longer holds.
    notes : tuple of str
        Conventions and assumed inputs.
    """

    case: Case
    variant: Variant
    status: str = "ok"
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def __init_subclass__(cls) -> None:
        # @dataclass writes a repr of every field unless the class itself holds one.
        cls.__repr__ = cls.__repr__  # type: ignore[method-assign]

    def __post_init__(self) -> None:
        for name, value, _, _ in self.outputs():
            for number in value if isinstance(value, tuple) else (value,):
                if isinstance(number, float) and not math.isfinite(number):
                    raise SolverError("not-finite", f"the computed {name} is not finite")

    def __repr__(self) -> str:
        numbers = [
            f"{name}={shown(value)} {unit}".strip()
            for name, value, unit, _ in self.outputs()
            if isinstance(value, int | float)
        ]
        status = [] if self.status == "ok" else [self.status]
        warned = f"; {_counted(len(self.warnings), 'warning')}" if self.warnings else ""
        return _fitted(f"<{type(self).__name__} ", [self.variant, *status, *numbers], f"{warned}>")

    def _repr_html_(self) -> str:
        outputs = [item for item in self.outputs() if item.value is not None]
        return card(
            type(self).__name__,
            variant=self.variant,
            summary="" if self.status == "ok" else f"Status: {self.status}",
            warnings=self.warnings,
            rows=[Row(*item) for item in outputs if not isinstance(item.value, Table)],
            sheets=[
                table.sheet(
                    f"{name}: {doc} ({_counted(table.rows, 'row')})",
                    folded=table.rows > _OPEN_TABLE_ROWS,
                )
                for name, table, _, doc in outputs
                if isinstance(table, Table) and table.rows
            ],
            notes=self.notes,
        )

    def _plots(self) -> Sequence[Plot]:
        """A subclass describes its plots here."""
        return ()

    def plot(self, *names: str, ax: "Axes | None" = None) -> "Figure":
        """Draw the result's plots in one figure.

        A notebook shows the figure once. A script shows it with ``matplotlib.pyplot.show()``.

        Parameters
        ----------
        *names : str
            The plots to draw, by the names of the PNG files that `save_result` writes. The default
            is all of them. The error for an unknown name lists the known ones.
        ax : matplotlib.axes.Axes, optional
            Axes of your own to draw one plot into, for example to lay two results over each other.

        Returns
        -------
        matplotlib.figure.Figure
            The figure. Its ``axes`` hold the plots, in order.

        Examples
        --------
        >>> import pycond, tomllib
        >>> result = pycond.run(tomllib.loads(pycond.example()))
        >>> result.plot("thickness").axes[0].get_title("left")
        'Film thickness (corrected)'
        """
        from pycond.core.drawing import draw

        with numerical_faults():
            plots = [plot.labelled(self.variant) for plot in self._plots()]
        return draw(plots, names, ax)

    def outputs(self) -> list[Output]:
        """The declared fields, in order."""
        return [
            Output(item.name, getattr(self, item.name), *item.metadata["output"])
            for item in fields(self)
            if "output" in item.metadata
        ]

    def to_dict(self) -> dict[str, Any]:
        """Everything but the case, as data that `json.dumps` accepts."""
        return {
            "variant": self.variant,
            "status": self.status,
            **{name: _plain(value) for name, value, _, _ in self.outputs()},
            "warnings": list(self.warnings),
            "notes": list(self.notes),
        }


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _fitted(start: str, items: Sequence[str], end: str) -> str:
    """One line that holds as many of the items as fit."""
    kept = list(items)
    while True:
        line = start + ", ".join(kept if len(kept) == len(items) else [*kept, "..."]) + end
        if len(line) <= _REPR_WIDTH or not kept:
            return line
        kept.pop()


def _plain(value: Any) -> Any:
    if isinstance(value, Table):
        return value.to_dict()
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return value.item() if isinstance(value, np.generic) else value
