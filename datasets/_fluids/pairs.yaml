# The binaries with frozen parameters; all mix in every proportion unless marked. `boilbench freeze`
# adds thermo's NRTL and UNIFAC parameters and writes activity.yaml.
- components: [64-17-5, 7732-18-5]
- components: [67-56-1, 7732-18-5]
- components: [67-64-1, 7732-18-5]
- components: [71-23-8, 7732-18-5]
- components: [67-63-0, 7732-18-5]
- components: [7732-18-5, 141-43-5]
  nrtl:
    a: [0.1559, 1.5201]
    b: [110.80, -910.30]
    alpha: 0.2
    source: github.com/tannerpolley/eNRTL_Fitting_Routine, which does not name their first source
- components: [7732-18-5, 111-42-2]
  model: raoult
  note: no NRTL set was found, and UNIFAC has 70 wt % DEA boiling only 1 K above water
- components: [98-95-3, 7732-18-5]
  miscible: false
