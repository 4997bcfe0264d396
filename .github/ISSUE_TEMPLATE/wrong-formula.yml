name: Report a wrong formula
description: A correlation, its constants or its range differs from the source.
title: "Formula: "
body:
  - type: input
    id: correlation
    attributes:
      label: Correlation
      description: Its id. `boilbench show ID` gives the form that we use, and known misprints.
      placeholder: cooper1984
    validations:
      required: true
  - type: textarea
    id: difference
    attributes:
      label: What differs
      description: The form as your source prints it, with the units that it takes.
    validations:
      required: true
  - type: input
    id: source
    attributes:
      label: The source that you opened
      description: With page and equation number, and whether it is the original or a reprint.
    validations:
      required: true
  - type: textarea
    id: value
    attributes:
      label: A value to test against
      description: A `boilbench predict` command, what it prints, and what it should print.
      render: text
  - type: input
    id: version
    attributes:
      label: Version
      description: What `boilbench --version` prints.
