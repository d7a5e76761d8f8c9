# MT9V112.
#
# The data sheet (Rev. M) gives timing, formats and a few registers. The rest is from public drivers, or inferred
# from related chips (the MT9M111, and the MT9V012, which is this chip's core), as each entry's source says.
# Nothing here was tried on a chip.

format: 1
name: mt9v112
bus:
  addresses: [0x5D, 0x48]
  page_register: 0xF0
  pages: {0: core, 1: pipe, 2: camera}
  low_byte_register: 0xF1
identity:
  title: MT9V112 VGA system-on-chip sensor
  version: {page: core, address: 0x00, value: 0x1229}
  # No one value is in enough marks to pass, so a chip that gives the same word at every address cannot.
  fingerprints:
    # The zoom window and output sizes; for when those are unusual, the effects as drivers write them.
    pipe:
      need: 4
      marks:
        0xA3: ~
        0xA4: [480, 288, 240]
        0xA5: ~
        0xA6: [640, 320]
        0xA7: [320, 640, 352, 176, 160]
        0xA8: ~
        0xA9: [480, 240]
        0xAA: [240, 480, 288, 144, 120]
        0xE2: [0x7000, 0x7001, 0x7002, 0x7003, 0x7004, 0x7005]
        0xE3: 0xB023
    # Metering windows and speed, by their defaults in Table 10 of the preliminary edition of the data sheet.
    camera:
      need: 3
      marks: {0x26: 0x8000, 0x27: 0x8008, 0x28: ~, 0x29: ~, 0x2A: ~, 0x2B: 0x6020, 0x2C: 0x6020, 0x2D: ~, 0x2E: ~,
              0x2F: 0xDF20}
  # Standby takes a row, by default 0.85 ms at the slowest 2 MHz. The data sheet gives no other delay.
  pins:
    reset: {active: low, after_assert: 1ms, after_release: 1ms}
    standby: {active: high, after_assert: 3ms, after_release: 1ms}

doc: A 640x480 sensor with an image processor, which starts in a 320x240 preview.
clock: 24MHz
scratch: ae_window_h  # only steers metering

include:
  - shared/relatives.yaml
  - shared/soc-registers.yaml
  - {file: shared/soc-tuning.yaml, source: driver}
  - shared/soc-clock-divider.yaml
  - shared/soc-behaviour.yaml
  - shared/soc-controls.yaml

amend:
  "chip_version*": {default: 0x1229}
  window_height: {default: 480}
  window_width: {default: 640}
  "hblank_?": {default: 203}  # the data sheet's worked example uses 154
  "vblank_?": {default: 11}
  reset:
    fields:
      6: {name: drive_pins, source: datasheet, doc: Keeps the outputs driven while STANDBY is high}
      10:
        name: swap_address
        source: datasheet
        default: 0
        swaps_address: true
        doc: Moves the chip to its other address; cannot be written while STANDBY is high
      12: {name: clock_div2, source: datasheet, doc: Halves CLKIN so that it may be 54 MHz}
  "reset.restart*": {source: sibling}
  reset.show_bad_frames: {source: sibling}
  shutter_width: {source: driver}  # the data sheet names it, but not its unit
  read_mode_b:
    source: driver
    fields:
      10: {name: read_mode_bit_10, source: driver, doc: Drivers set it; low-power readout on related chips}
      14: {name: line_valid_continuous, source: driver, doc: Keeps LINE_VALID going in vertical blanking}
      15: {name: line_valid_xor, source: driver, doc: Sends LINE_VALID XOR FRAME_VALID}
  read_mode_b.oversize: {source: sibling}
  "read_mode_a.*": {source: sibling}
  dark_rows_columns:
    fields:
      "2:0": {name: dark_rows, source: datasheet, doc: Adds to the least vertical blanking}
  flash_control:
    fields:
      15: {name: flash_state, source: sibling, access: ro, doc: Level of the STROBE pin}
  global_gain:
    fields:
      "11:9": {name: digital_doublers, source: sibling, doc: Each bit doubles the digital gain}
  aperture_correction: {source: datasheet}
  "format_control.*": {source: sibling}
  "output_format_?.swap_*": {source: sibling}
  "output_format_?.average_chroma": {source: sibling}
  "output_format_?.r*": {source: sibling}  # ramp, rgb_format, rgb and raw_bypass
  "output_format_?.bt656_codes": {source: sibling}
  test_pattern_control.unity_wb_gains: {source: sibling}
  "zoom_?_b": {access: unknown, doc: May not exist; one driver writes it but leaves it out of its own list}
  "context_control.?blank_use_b": {source: sibling}
  "context_control.*_on": {source: sibling}
  context_control.read_mode_use_b: {source: sibling}
  context_control.gamma_use_b: {source: sibling}
  context_control.format_use_b: {source: sibling}
  context_control.defect_use_b: {source: sibling}
  output_format_b.pixclk_polarity: {default: 1}  # `like` takes no defaults
  program_select:
    fields:
      "15:0": {name: program, source: driver, values: {3: video, 4: default}, doc: Other programs are unknown}

registers:
  core:
    0x24:
      name: extra_reset
      source: driver
      doc: Extra resets against blooming
      fields:
        14: {name: next_row_reset, source: sibling, doc: Resets the next row early}
    0x35: {name: anti_eclipse, source: driver, doc: Drivers write 0x2029 or 0x2022 against a black sun}
    0x41: {name: adc_reference, source: driver, doc: Reference levels of the ADC}
    0x59: {name: black_rows, source: driver, doc: The dark rows that calibration uses}
    0x5B-0x5E:
      name: [dark_average_green1, dark_average_blue, dark_average_red, dark_average_green2]
      source: driver
      access: ro
      doc: Measured black level
    0x60:
      name: black_level_control
      source: driver
      doc: Black level calibration
      fields:
        0: {name: manual_offsets, source: sibling, doc: Uses the four offsets as written}
        12: {name: recalculate, source: sibling, access: self-clearing, doc: Starts calibration again}
    0x61-0x64:
      name: [offset_green1, offset_blue, offset_red, offset_green2]
      source: driver
      doc: Black level offset; read-only unless manual_offsets is set
  pipe:
    0x9D: {name: defect_control, source: driver, doc: Tuning of defect and noise correction}
    0xA5:
      name: pan_x
      source: driver
      doc: Horizontal place of the zoom window, probably in both contexts
      fields:
        "10:0": {name: offset, doc: In pixels}
        14: {name: centred, doc: Counts from the picture's centre}
    0xA6: {name: zoom_x, source: driver, doc: Width that the resizer takes in; probably in both contexts}
    0xA8: {name: pan_y, source: driver, like: pan_x, doc: Vertical place of the zoom window; probably in both contexts}
    0xA9: {name: zoom_y, source: driver, doc: Height that the resizer takes in; probably in both contexts}
    0xAB: {name: zoom_x_now, source: driver, access: unknown, live: true, doc: Present width of the zoom window}
    0xAC: {name: zoom_y_now, source: driver, access: unknown, live: true, doc: Present height of the zoom window}

values:
  full_width: 640
  full_height: 480
  # Where Linux's sn9c20x driver starts a 640x480 window; the data sheet does not describe the array.
  home_column: 32
  home_row: 12
  least_hblank: 132
  least_vblank: 6 + dark_rows
  reset_row_cycles: 1702
  pixel_clock: "clock / (clock_div2 ? 4 : 2)"
  column_step: 1 + read_mode.column_skip_2x
  row_step: 1 + read_mode.row_skip_2x
  gain_of(code): (code & 0x7F) / 32 * doubled(code >> 7 & 3) * doubled(code >> 9 & 7)

sequences:
  soft_standby:
    doc: Stops the sensor, which needs its clock until the row ends.
    steps: [reset.standby = 1, sleep 3ms]
  soft_wake:
    doc: Starts the sensor again.
    steps: [reset.standby = 0, sleep 1ms]
  unzoom:
    doc: Gives the zoom window, which both contexts share, the widest view of the window.
    steps: ["zoom_x = max(widest_view, size_x * column_step)", zoom_y = square_view_rows, run centre_view]

restore:
  - {field: reset.standby, park: 0, wait: 3ms, back: last}
  - {field: manual_offsets, park: 1, guards: [offset_green1, offset_blue, offset_red, offset_green2]}

controls:
  standby_outputs:
    doc: What the port does while STANDBY is high (Table 12).
    source: datasheet
    fields: [drive_pins]
    choices: {floating: [0], driven: [1]}
  address_swap:
    doc: Moves the chip to the address that SADDR does not select, until a reset (Table 21).
    source: datasheet
    fields: [swap_address]
    choices: {"off": [0], "on": [1]}
  power:
    source: driver
    doc: Whether the registers let the sensor run; the pins do not show here.
    choices:
      reset: {when: in_reset}
      standby: {when: reset.standby || !chip_enable}
      "on": {when: 1}

rules:
  - {value: pixel_clock * 2, max: 27MHz, unit: Hz, source: datasheet,
     says: The master clock is at most 27 MHz (Table 20); clock_divider=2 halves CLKIN}
  - {value: pixel_clock * 2, min: 2MHz, unit: Hz, when: clock_div2, source: datasheet,
     says: The divided master clock is at least 2 MHz (Table 17)}
  - {value: hblank, min: least_hblank, source: datasheet, says: Horizontal blanking is at least 132 clocks (Table 10)}
  - {value: vblank, min: least_vblank, source: datasheet,
     says: Vertical blanking is at least 6 rows more than dark_rows (Table 10)}

simulator:
  assume:
    # What drivers write, and the data sheet's two modes
    column_start: 32
    row_speed: 0x0011
    read_mode_b: 0x0700
    read_mode_a: 0x0400
    next_row_reset: 1
    zoom_x: 640
    zoom_y: 480
    size_x_a: 320
    size_y_a: 240
    size_x_b: 640
    size_y_b: 480
    flicker_60_rows_a: 470
    flicker_50_rows_a: 564
    flicker_60_rows_b: 470
    flicker_50_rows_b: 564
  locked:
    swap_address: pin.standby
    offset_green1: "!manual_offsets"
    offset_blue: "!manual_offsets"
    offset_red: "!manual_offsets"
    offset_green2: "!manual_offsets"
  silent: pin.reset || pin.standby
