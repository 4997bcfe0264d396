id: nemade2013
systems: [water, ethanol-water]
summary: >-
  Pool boiling of water, ethanol and their mixtures at saturation temperatures of 30-70 °C, on a
  smooth and a rough surface, with departure diameters from high-speed video.
correlations:
  [rohsenow1952-nemade, rohsenow1952, forster-zuber1955, pseudo-pure, ideal-mixture,
   stephan-korner1969, thome1983, fujita-tsutsui1994]
errata:
  - Eq. 4 needs p in bar, though the nomenclature says Pa.
  - The boiling area is 7.07e-4 m², not 0.0707 m².
  - Conditions are stated as saturation temperatures, so the pressure follows from the bubble point.
  - >-
    The text puts both Rohsenow (C_sf = 0.022) and Forster-Zuber within 16 % of the same water points.
    That allows them to differ by a factor of 1.38 at most. Yet at 30-50 °C, Forster-Zuber's h is
    1.44-1.77 times Rohsenow's (n = 1) over 30-120 kW/m², and 1.41-2.03 times over the whole
    experiment, 10-150 kW/m².
