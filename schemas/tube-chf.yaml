schema_type: dataframe
name: tube-chf
title: Critical heat flux in tubes
description: >-
  The critical heat flux of upward flow in a vertical, uniformly heated round tube. p and x_e
  are those at the outlet. The inlet state is dh_in, or up to p_r = 0.75 follows from T_in.
metadata:
  order: 7
  target: q_chf
  abscissa: x_e
  requires: [[fluid], [p, p_r, T_sat], [D], [G]]
  aliases: {q: q_chf, x: x_e}
  methods:
    local-conditions:
      description: The quality is the measured one at the outlet.
      uses: [x_e]
    heat-balance:
      description: >-
        The quality follows from the inlet state and the predicted flux. An error then partly
        corrects itself, so these errors are several times smaller.
  quantities:
    q_chf: {label: critical heat flux, unit: W/m^2, display: kW/m^2, aliases: [CHF]}
    D:
      label: tube diameter
      unit: m
      display: mm
      aliases: [diameter, inner diameter, inside diameter, internal diameter, tube inner diameter]
    L: {label: heated length, unit: m, aliases: [length]}
    G: {label: mass flux, unit: kg/m^2/s, aliases: [mass velocity]}
    x_e:
      label: equilibrium quality
      unit: "1"
      aliases: [quality, x_out, outlet quality, vapour quality, vapor quality, x_eq]
    dh_in: {label: inlet subcooling, unit: J/kg, display: kJ/kg, aliases: [inlet subcooling enthalpy]}
    chf_table: {label: the 2006 look-up table in W/m^2}
columns:
  fluid:
    dtype: category
    required: false
    nullable: true
  q_chf:
    dtype: float64
    in_range: {min_value: 0, max_value: 1.0e+09, include_min: false, include_max: true}
    required: false
    nullable: true
  p:
    dtype: float64
    in_range: {min_value: 0, max_value: 1.0e+09, include_min: false, include_max: true}
    required: false
    nullable: true
  p_r:
    dtype: float64
    in_range: {min_value: 0, max_value: 1, include_min: false, include_max: false}
    required: false
    nullable: true
  T_sat:
    dtype: float64
    in_range: {min_value: 0, max_value: 3000, include_min: false, include_max: true}
    required: false
    nullable: true
  D:
    dtype: float64
    in_range: {min_value: 0, max_value: 1, include_min: false, include_max: true}
    required: false
    nullable: true
  L:
    dtype: float64
    in_range: {min_value: 0, max_value: 100, include_min: false, include_max: true}
    required: false
    nullable: true
  G:
    dtype: float64
    in_range: {min_value: 0, max_value: 2.0e+05, include_min: true, include_max: true}
    required: false
    nullable: true
  x_e:
    dtype: float64
    in_range: {min_value: -5, max_value: 2, include_min: true, include_max: true}
    required: false
    nullable: true
  dh_in:
    dtype: float64
    in_range: {min_value: -3.0e+06, max_value: 3.0e+06, include_min: true, include_max: true}
    required: false
    nullable: true
  T_in:
    dtype: float64
    in_range: {min_value: 0, max_value: 3000, include_min: false, include_max: true}
    required: false
    nullable: true
