# The MT9M111's readout modes. A file of its own, as it must be solved before the shared controls.

controls:
  readout:
    doc: Full or half pixel clock, the latter skipping 2x unless unskipped; blanking follows the other context's rows.
    source: driver
    fields: [read_mode.low_power, read_mode.row_skip_2x, read_mode.column_skip_2x, read_mode.row_skip_4x,
             read_mode.column_skip_4x]
    choices: {full_power: [0, 0, 0, 0, 0], low_power: [1, 1, 1, 0, 0], low_power_unskipped: [1, 0, 0, 0, 0]}
    after:
      - hblank = max(least_hblank, (in_a(row_time) + in_b(row_time) - row_time) * pixel_clock - read_columns - border)
      - run fit_sizes
      - run retime
