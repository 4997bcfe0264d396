name: Offer data
description: You have measured points, or know where some are published.
title: "Data: "
body:
  - type: markdown
    attributes:
      value: >-
        No programming is needed. Do not attach a publisher's figure or PDF.
        To send a finished dataset instead, follow CONTRIBUTING.md.
  - type: textarea
    id: experiment
    attributes:
      label: What was measured
      description: Fluid, pressure, surface or channel, and the range of the heat flux.
    validations:
      required: true
  - type: textarea
    id: source
    attributes:
      label: Source and laboratory
      description: The citation as printed, with the table or figure. Give a DOI only if it shows one.
    validations:
      required: true
  - type: dropdown
    id: origin
    attributes:
      label: Where the numbers come from
      options:
        - A laboratory record
        - A printed table
        - A digitised figure
        - A figure that nobody has digitised
    validations:
      required: true
  - type: textarea
    id: points
    attributes:
      label: The points
      description: Attach or link the file, with a unit in each header. Say if a pressure is gauge.
  - type: input
    id: licence
    attributes:
      label: Licence
      description: May they be redistributed? If not, a stable address is enough.
  - type: checkboxes
    id: measured
    attributes:
      label: Measured points only
      options:
        - label: No point was read from a fitted line, simulated or calculated from a correlation.
          required: true
