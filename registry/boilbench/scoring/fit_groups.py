"""Which points a fit uses, and which of them are fitted together."""

from boilbench.points.conditions import require_column
from boilbench.points.points import Points
from boilbench.scoring.gathering import Source
from boilbench.support.errors import BoilbenchError, UsageError
from boilbench.tasks.correlation import Correlation
from boilbench.tasks.evaluation import evaluate


def sources_to_fit(entry: Correlation, sources: list[Source], *, named: bool) -> list[Source]:
    usable, reason = [], "no dataset of its task has points here"
    for source in sources:
        prediction = evaluate(entry, source.points.groups)
        if prediction.applicable:
            usable.append(source)
            continue
        reason = f"on {source.id} it {prediction.reason}"
        if named:
            raise BoilbenchError(f"Cannot fit {entry.id}: {reason}.")
    if not usable:
        raise BoilbenchError(f"Cannot fit {entry.id}: {reason}.")
    trusted = [source for source in usable if source.status != "provisional"]
    return usable if named or not trusted else trusted


def grouped(sources: list[Source], by: str | None) -> dict[str | None, dict[str, Points]]:
    if by is None:
        return {None: {source.id: source.points for source in sources}}
    groups: dict[str | None, dict[str, Points]] = {}
    for source in sources:
        column = by if by == "dataset" else require_column(source.points.task, by)
        frame = source.points.frame.assign(dataset=source.id)
        if column not in frame or frame[column].isna().any():
            raise UsageError(f"Cannot fit by {by}: {source.id} does not give it for every row.")
        for value in frame[column].unique():
            label = f"{column}={value:g}" if isinstance(value, float) else f"{column}={value}"
            part = source.points.subset((frame[column] == value).to_numpy())
            groups.setdefault(label, {})[source.id] = part
    return groups
