"""Cost against time, one panel a case."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.cases import Case
from benchmarks.contenders import PEERS
from benchmarks.trials import Entry, Ledger

_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
_COLUMNS = 4
_MOST_PANELS = 12
_EARLIEST = 0.05


def plot(ledger: Ledger, cases: Sequence[Case], entries: Sequence[Entry], file: Path) -> None:
    """A peer is a line of its best cost so far. An fmsplan method paces itself by its time limit, so it
    is a dot for each run.
    """
    shown = list({case.kind: case for case in cases if ledger.reference(case)}.values())[:_MOST_PANELS]
    if not shown:
        return
    columns = min(_COLUMNS, len(shown))
    rows = -(-len(shown) // columns)
    figure = Figure((max(6, 3 * columns), 2.5 * rows + 0.6), layout="constrained")
    names = list(dict.fromkeys(name for name, _ in entries))
    legend = {}
    for index, case in enumerate(shown):
        axes = figure.add_subplot(rows, columns, index + 1, title=case.name, xscale="log")
        axes.set_yscale("symlog", linthresh=3, linscale=0.8)
        axes.axhline(0, color="grey", linewidth=0.6)
        for trial in (trial for entry in entries for trial in ledger.of(case, entry)):
            if trial.cost is None:
                continue
            points = [*(trial.trace if trial.contender in PEERS else ()), (trial.seconds or 0, trial.cost)]
            (legend[trial.contender],) = axes.step(
                [max(_EARLIEST, seconds) for seconds, _ in points],
                [100 * (cost / ledger.reference(case) - 1) for _, cost in points],
                "-" if trial.contender in PEERS else "o",
                where="post",
                color=_COLOURS[names.index(trial.contender) % len(_COLOURS)],
                markersize=4,
            )
        ticks = [-3, 0, 3, 10, 30, 100]
        axes.set_yticks(ticks, [str(tick) for tick in ticks])
        axes.set_xticks([0.1, 1, 10, 60], ["0.1", "1", "10", "60"])
        axes.set_ylim(-5, 300)
    figure.supxlabel("Seconds")
    figure.supylabel("Cost above the reference, %")
    figure.legend(legend.values(), legend, loc="outside upper center", ncols=len(legend), frameon=False)
    figure.savefig(file, dpi=80)
