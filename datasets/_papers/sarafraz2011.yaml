id: sarafraz2011
systems: [water, formic acid/propanol/2-butanol]
summary: >-
  Pool boiling of three organic liquids and water at 1 atm, up to 115 kW/m². The paper compares
  six correlations and fits its own, Eq. 6.
correlations:
  [sarafraz2011, mostinski1963, mcnelly1953, labuntsov1972, kruzhilin1947, kutateladze1990,
   stephan-abdelsalam1980, nishikawa1982, gorenflo1993, gorenflo2010]
errata:
  - Table 1 prints Stephan and Abdelsalam's exponent 0.674 as -0.74.
  - '"Labantov" is Labuntsov, and the v in his formula is the kinematic viscosity.'
  - >-
    "Boyko-Kruzhilin" as printed is not dimensionless and gives millions of W/m²K. The boiling
    correlation is Kruzhilin's; the 1967 paper that is cited is on condensation.
  - Table 4's "Fujita (1982)" is Table 1's Nishikawa.
  - Table 3 swaps the latent heats of propanol (about 694 kJ/kg) and 2-butanol (553 kJ/kg).
  - >-
    Table 3's "Alpha" is the thermal diffusivity in 1e-8 m²/s, and its surface tensions are in N/m.
    Table 2's pressures are in Pa.
  - >-
    Eq. 6 gives no value for its molecular diffusivity D_AB and no unit for T_s, and does not follow
    from Eqs 3-5. We put the thermal diffusivity in its place, and take °C; with kelvin the result
    is 3.7 times lower.
  - >-
    Table 4 puts Mostinski within 6.65 % and Stephan-Abdelsalam within 9.1 % of the same formic acid
    points, yet with the paper's properties the two differ by 47 % at 50 kW/m².
