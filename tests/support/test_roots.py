import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import lambertw

from boilbench.support.roots import find_root


@given(st.lists(st.floats(1e-3, 1e3), min_size=1, max_size=5))
def test_against_lamberts_function(values):
    roots = find_root(
        lambda x: x * np.exp(x) - values, np.zeros(len(values)), np.full(len(values), 9.0)
    )
    assert roots == pytest.approx(lambertw(values).real, abs=1e-9)


def test_no_root_is_nan_and_spares_the_others():
    roots = find_root(lambda x: x**2 - np.array([4.0, -4.0]), np.zeros(2), np.full(2, 5.0))
    assert roots == pytest.approx([2, np.nan], nan_ok=True)
