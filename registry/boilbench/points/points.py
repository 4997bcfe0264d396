"""Points that have passed validation, ready for a correlation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from boilbench.arrays import Array, Indices, Mask
from boilbench.quantities.vocabulary import quantities
from boilbench.registry import find_correlation
from boilbench.support.errors import MissingInput
from boilbench.tasks import Task
from boilbench.tasks.evaluation import Group
from boilbench.tasks.inputs import Inputs

_LABELS = ("series", "row_id")  # text that differs from row to row without changing the physics

FileFinder: TypeAlias = Callable[[str], Path | None]  # a file that a task names, if it is here


def no_files(name: str) -> None:
    return None


@dataclass(frozen=True, eq=False)
class Points:
    """`frame` is in SI, with text as categories; its index is the row in the source."""

    task: Task
    frame: pd.DataFrame
    find_file: FileFinder = no_files

    def __len__(self) -> int:
        return len(self.frame)

    @cached_property
    def groups(self) -> list[Group]:
        return self.grouped_by(self.frame.notna())

    @cached_property
    def measured(self) -> Array:
        return self.column(self.task.target)

    @cached_property
    def series(self) -> Indices:
        """A number from 0 for each row's series, in the order of the names."""
        if "series" not in self.frame:
            return np.zeros(len(self), np.intp)
        codes = self.frame["series"].cat.codes.to_numpy().astype(np.intp) + 1
        return np.asarray((np.cumsum(np.bincount(codes) > 0) - 1)[codes])

    @property
    def series_names(self) -> pd.Series[str]:
        """Empty for a row that is in no series."""
        return self.frame.get("series", pd.Series("", self.frame.index)).astype(object).fillna("")

    def column(self, name: str) -> Array:
        """A number for each row, given or derived; NaN where it is neither."""
        values = np.full(len(self), np.nan)
        for rows, inputs in self.groups:
            try:
                values[rows] = inputs[name]
            except MissingInput:
                continue
        return values

    def completed(self, names: list[str]) -> pd.DataFrame:
        """The frame with these inputs filled in, as far as they can be."""
        frame = self.frame.copy()
        for name in names:
            if quantities()[name].is_text:
                frame[name] = frame.get(name, self.task.defaults.get(name))
            elif not np.isnan(values := self.column(name)).all():
                frame[name] = values
        return frame

    def with_target(self, values: Array) -> Points:
        """The same conditions with another outcome, such as a predicted one."""
        conditions = [name for name in self.task.completes if name not in self.task.results]
        frame = self.completed(conditions)
        frame = frame.drop(columns=self.task.results, errors="ignore")
        return replace(self, frame=frame.assign(**{self.task.target: values}))

    def subset(self, rows: Mask) -> Points:
        return self if rows.all() else replace(self, frame=self.frame[rows])

    def grouped_by(self, present: pd.DataFrame) -> list[Group]:
        """Rows that share their text and their blanks can be derived and predicted together."""
        frame = self.frame
        text = [name for name in frame if quantities()[str(name)].is_text and name not in _LABELS]
        keys = [frame[name].cat.codes.to_numpy() for name in text]
        known = dict(zip(present.columns, present.to_numpy().T, strict=True))
        keys += [rows for name, rows in known.items() if name not in (*text, *_LABELS)]
        keys = [key for key in keys if len(key) and (key != key[0]).any()]
        if not keys:
            return [(slice(None), self._inputs(frame, present))] if len(frame) else []
        by_key = pd.Series(np.arange(len(frame))).groupby(keys, sort=False).indices
        return [
            (rows, self._inputs(frame.iloc[rows], present.iloc[rows[:1]]))
            for rows in map(np.asarray, by_key.values())
        ]

    def _inputs(self, frame: pd.DataFrame, present: pd.DataFrame) -> Inputs:
        given: dict[str, object] = {
            "_find_correlation": find_correlation,
            "_find_file": self.find_file,
        }
        for name, known in zip(map(str, frame), present.to_numpy()[0], strict=True):
            if name == "row_id":
                given[name] = frame[name].to_numpy(object)
            elif name != "series" and known:
                is_text = quantities()[name].is_text
                given[name] = str(frame[name].iloc[0]) if is_text else frame[name].to_numpy()
        return self.task.inputs(len(frame), given)
