"""What a sweep from a file reports when it ends."""

from dataclasses import dataclass

from pycond.core.display import Row, card


@dataclass(frozen=True)
class Summary:
    """The outcome of `sweep_file`. The results themselves are in the file that it wrote.

    Attributes
    ----------
    rows : int
        Cases in the table.
    resumed : int
        Rows that an interrupted run had already written.
    statuses : dict
        The number of rows with each status, such as ``"ok"`` and ``"invalid-input"``.
    failures : tuple of str
        Why the first few failed rows of this run failed.
    copied_columns : tuple of str
        Columns that were copied and not used as input.
    warnings : tuple of str
        Warnings about the table. Each row has its own in the file.
    warned : int
        Rows that have such warnings.

    Examples
    --------
    >>> Summary(3, 0, {"ok": 2, "invalid-input": 1}, (), (), ())
    <Summary 3 rows: 2 ok, 1 invalid-input; 0 with warnings>
    """

    rows: int
    resumed: int
    statuses: dict[str, int]
    failures: tuple[str, ...]
    copied_columns: tuple[str, ...]
    warnings: tuple[str, ...]
    warned: int = 0

    def __repr__(self) -> str:
        counts = ", ".join(f"{count:,} {status}" for status, count in self.statuses.items())
        return f"<Summary {self.rows:,} rows: {counts}; {self.warned:,} with warnings>"

    def _repr_html_(self) -> str:
        counts = {"rows": self.rows, **self.statuses, "warned": self.warned}
        copied = f"Copied, not used as input: {', '.join(self.copied_columns)}."
        return card(
            "Sweep",
            variant="corrected",
            warnings=(*self.warnings, *self.failures),
            rows=[Row(name, count) for name, count in (counts | {"resumed": self.resumed}).items()],
            notes=[copied] if self.copied_columns else [],
        )
