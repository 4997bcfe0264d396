"""Binary mixtures: activity coefficients, phase equilibrium and mixing rules."""
