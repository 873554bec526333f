"""All that is known of one side: its plain run, its recorded run, and what follows from them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from pycond.core.trace_limits import TRACE_DETAIL
from pycond.harness.diverging.expansion import flow_of
from pycond.harness.diverging.flow import Array, Flow, Role
from pycond.harness.diverging.names import Names
from pycond.harness.diverging.outputs import Output, outputs_of, recorded_output
from pycond.harness.diverging.pairing import Pool
from pycond.harness.diverging.rules import applies
from pycond.harness.tracing.recording import Recording, is_detailed, opening_rows
from pycond.harness.tracing.runs import PRINTED, Run
from pycond.harness.tracing.sites import Outline
from pycond.harness.tracing.slots import Kind

# Operations to take from a run that is too long to take whole. Memory grows with them.
_OPENING = 250_000


@dataclass(frozen=True, eq=False)
class Witness:
    """`run` gives the results. A saved trace has none, and a function's is its recorded run."""

    recording: Recording
    names: Names
    run: Run | None
    recorded_run: Run | None
    promoted: bool = False

    @property
    def outline(self) -> Outline:
        return self.recording._outline

    @cached_property
    def flow(self) -> Flow:
        most = TRACE_DETAIL if is_detailed(self.recording) else _OPENING
        most *= 3 if self.outline.language == "Python" else 1  # two operands and a result
        flow = flow_of(*opening_rows(self.recording, most), self.outline, self.names)
        return replace(flow, promoted=self.promoted)

    @cached_property
    def pool(self) -> Pool:
        return Pool(self.flow)

    @cached_property
    def _read(self) -> tuple[list[Output], dict[str, Path]]:
        return outputs_of(self.run, self.outline) if self.run else ([], {})

    @property
    def outputs(self) -> list[Output]:
        return self._read[0]

    @property
    def binary_files(self) -> dict[str, Path]:
        return self._read[1]

    @cached_property
    def recorded_output(self) -> Output:
        return recorded_output(self.recording)

    @property
    def finished(self) -> bool:
        """Whether its results are all there."""
        if self.run and self.run is not self.recorded_run:
            return not self.run.complaint
        return self.recording.complete and not self.recording._ending.gave_up

    def is_faithful(self, changing: Mapping[str, Array]) -> bool:
        """Whether the recorded run gave the plain run's results, as far as it went.

        `changing` marks the numbers of each output that differ between any two runs.
        """
        if not self.recorded_run or not applies("self-check"):
            return True
        if self.run is self.recorded_run:
            return self.recorded_run.faithful
        again = {each.name: each for each in outputs_of(self.recorded_run, self.outline)[0]}
        complete = self.recording.complete and self.finished
        for output in self.outputs:
            values = again[output.name].value if output.name in again else output.value[:0]
            if complete and len(values) != len(output):
                return False
            count = len(output) if complete else 0
            if not complete and output.name == PRINTED:  # a file may yet be written anew
                count = max(0, min(len(values) - 1, len(output)))
            steady = ~changing.get(output.name, np.zeros(len(output), bool))[:count]
            if not np.array_equal(values[:count][steady], output.value[:count][steady], True):
                return False
        return True

    @cached_property
    def _written(self) -> tuple[Array, Array]:
        """The nodes that were printed, in the order of their values, and those values."""
        nodes = np.flatnonzero(self.flow.role == Role.WRITTEN)
        nodes = nodes[np.argsort(self.flow.value[nodes], kind="stable")]
        return nodes, self.flow.value[nodes]

    def written_range(self, values: Array, units: Array) -> tuple[Array, Array]:
        reach = np.nan_to_num(units * 0.500001 + np.abs(values) * 1e-15, posinf=0)
        low, high = values - reach, values + reach
        return np.searchsorted(self._written[1], low), np.searchsorted(
            self._written[1], high, "right"
        )

    def written_node(self, values: Array, units: Array) -> Array:
        """For each printed number, one node that was written with its value, or -1."""
        low, high = self.written_range(values, units)
        return np.where(high > low, np.append(self._written[0], -1)[low], -1)

    def is_single(self, output: Output) -> Array:
        """Which of these numbers this side holds in single precision."""
        nodes = self.written_node(output.value, output.unit)
        kinds = np.append(
            self.flow.kind, Kind.SINGLE if self.flow.single_share > 0.5 else Kind.DOUBLE
        )
        return (kinds[nodes] == Kind.SINGLE) | self.promoted

    def _sure_neighbour(self, output: Output, at: int) -> int | None:
        """The node of a number on the same line that only one written value can have given."""
        near = np.arange(max(0, at - 10), min(len(output), at + 11))
        near = near[output.line[near] == output.line[at]]
        low, high = self.written_range(output.value[near], output.unit[near])
        sure: Array = np.flatnonzero(high - low == 1)
        nearest = sure[np.argsort(np.abs(near[sure] - at))][:1]
        return next(map(int, self._written[0][low[nearest]]), None)

    def node_of(self, output: Output, at: int) -> int | None:
        """The node behind a printed number: the one that was written, or else the last like it."""
        value, unit = output.value[at : at + 1], output.unit[at : at + 1]
        (low,), (high,) = self.written_range(value, unit)
        if high > low:
            nodes = np.sort(self._written[0][low:high])
            if len(nodes) > 1 and (beside := self._sure_neighbour(output, at)) is not None:
                return int(nodes[np.argmin(np.abs(nodes - beside))])
            earlier = int(np.count_nonzero(output.value[:at] == value))
            return int(nodes[min(earlier, len(nodes) - 1)])
        if not self.flow.whole:
            return None
        like = np.abs(self.flow.value - value) <= unit * 0.500001 + np.abs(value) * 1e-15
        like |= np.isnan(value) & np.isnan(self.flow.value)
        nodes = np.flatnonzero(like & (self.flow.role <= Role.STEP))
        return int(nodes[-1]) if len(nodes) else None
