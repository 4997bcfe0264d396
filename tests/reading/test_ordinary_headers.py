"""Ordinary headers and titles. All numbers are invented."""

import pytest

from boilbench.points.validation import validate
from boilbench.reading import read_table
from boilbench.tasks import find_task
from synthetic import AT_ONE_ATMOSPHERE, write


def points(content, conditions=AT_ONE_ATMOSPHERE):
    return validate(find_task("pool-boiling"), read_table(write("file", content)), conditions).frame


@pytest.mark.parametrize(
    "header",
    ["q/A (kW/m2),ΔT（K）", "Applied heat flux (kW/m2),Degree of superheat (K)"],
)
def test_names(header):
    assert points(f"{header}\n100,10\n")[["q", "dT"]].to_numpy().tolist() == [[1e5, 10]]


def test_curves_with_suffixes_share_their_flux():
    frame = points("q (kW/m2),dT_plain (K),dT_rough (K)\n100,10,6\n200,12.5,7\n")
    assert frame["dT"].tolist() == [10, 12.5, 6, 7]


def test_a_condition_in_brackets():
    content = "".join(f"Test {n} (P = {n} bar)\nq (kW/m2),dT (K)\n100,10\n" for n in (1, 2))
    assert points(content, {"fluid": "water"})["p"].tolist() == [1e5, 2e5]


def test_nobody_is_told_to_exclude_the_header(cli):
    path = write("file", "q (kW/m2),superheet (K)\n100,10\n")
    result = cli(f"score --data {path} --task pool-boiling --set fluid=water --set p=1atm")
    assert "superheet" in result.err
    assert "--exclude" not in result.err
