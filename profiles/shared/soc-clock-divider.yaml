# The MT9V112's clock divider. A file of its own, as it must be solved before the shared controls.

controls:
  clock_divider:
    doc: Divides CLKIN; 2 lets the chip share an MT9M111's 54 MHz.
    source: datasheet
    fields: [clock_div2]
    choices: {1: [0], 2: [1]}
    after: [run retime]
