import ht
import pytest

import boilbench

MIXTURE = {"fluid": "ethanol+water", "p": 101325.0, "q": 1e5}
# Synthetic, so that the reference owes nothing to our mixing rules
PROPERTIES = {"rho_l": 880, "rho_v": 1.1, "mu_l": 4e-4, "k_l": 0.35, "cp_l": 3700, "h_fg": 1.2e6}


@pytest.mark.parametrize(("q", "sigma"), [(4e4, 0.03), (3e5, 0.045)])
def test_the_base_takes_the_mixtures_properties(q, sigma):
    point = MIXTURE | PROPERTIES | {"x": 0.25, "q": q, "sigma": sigma}
    found = boilbench.predict("pseudo-pure", point).iloc[0]
    expected = ht.Stephan_Abdelsalam(*PROPERTIES.values(), sigma, found["T_sat"], q=q)
    assert found["h"] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("base", ["stephan-abdelsalam1980", "cooper1984", "forster-zuber1955"])
def test_it_runs_into_the_pure_fluids(base):
    found = boilbench.predict("pseudo-pure", MIXTURE | {"x": [0, 1, 1 - 1e-6], "base": base})
    pure = boilbench.predict(base, MIXTURE | {"fluid": ["water", "ethanol", "ethanol"]})
    assert found["h"].tolist() == pytest.approx(pure["h"].tolist(), rel=1e-3)


def test_a_base_with_constants_for_each_fluid_is_skipped():
    with pytest.raises(boilbench.BoilbenchError, match="pure fluids only"):
        boilbench.predict("pseudo-pure", MIXTURE | {"x": 0.25, "base": "gorenflo1993"})
