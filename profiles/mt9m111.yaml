# MT9M111, and the MT9M131, which shows the same version.
#
# The data sheet (Rev. M) gives timing, formats and a few registers. The rest is from public drivers, or inferred
# from related chips, as each entry's source says. Nothing here was tried on a chip.

format: 1
name: mt9m111
bus:
  addresses: [0x5D, 0x48]
  page_register: 0xF0
  pages: {0: core, 1: pipe, 2: camera}
  low_byte_register: 0xF1
identity:
  title: MT9M111 1.3-megapixel system-on-chip sensor
  version: {page: core, address: 0x00, value: 0x143A}
  # No one value is in enough marks to pass, so a chip that gives the same word at every address cannot.
  fingerprints:
    # Zoom windows and output sizes. The four zoom windows are enough, and so is either context.
    pipe:
      need: 4
      marks:
        0xA3: 1024
        0xA4: [1024, 960, 768, 720, 600, 512, 480, 240]
        0xA5: ~
        0xA6: [1280, 640]
        0xA7: [640, 352, 320, 176, 160]
        0xA8: ~
        0xA9: [1024, 512]
        0xAA: [512, 480, 288, 256, 240, 144, 120]
        0xA0: 1280
        0xA1: [1280, 800, 640, 320]
    # Metering windows and speed. These are a sibling's defaults, from the MT9V112's preliminary data sheet.
    camera:
      need: 3
      marks: {0x26: 0x8000, 0x27: 0x8008, 0x28: ~, 0x29: ~, 0x2A: ~, 0x2B: 0x6020, 0x2C: 0x6020, 0x2D: ~, 0x2E: ~,
              0x2F: 0xDF20}
  # Standby takes 24 clocks, 12 us at the slowest 2 MHz. The data sheet gives no other delay.
  pins:
    reset: {active: low, after_assert: 1ms, after_release: 1ms}
    standby: {active: high, after_assert: 1ms, after_release: 1ms}
    oe: {active: low}

doc: A 1280x1024 sensor with an image processor, which starts in a 640x512 low-power preview.
clock: 54MHz
scratch: ae_window_h  # only steers metering

include:
  - shared/relatives.yaml
  - shared/soc-registers.yaml
  - {file: shared/soc-tuning.yaml, source: sibling}
  - shared/soc-low-power.yaml
  - shared/soc-behaviour.yaml
  - shared/soc-controls.yaml

amend:
  "chip_version*": {default: 0x143A}
  row_start: {doc: First row of the window; the first 8 are black}
  column_start: {doc: First column of the window; the first 26 are black}
  window_height: {default: 1024}
  window_width: {default: 1280}
  hblank_b: {default: 388}
  vblank_b: {default: 42}
  hblank_a: {default: 190}
  vblank_a: {default: 17}
  "read_mode_?":
    source: datasheet
    fields:
      4: {name: row_skip_4x, source: driver, doc: Reads a quarter of the rows}
      5: {name: column_skip_4x, source: driver, doc: Reads a quarter of the columns}
      10: {name: low_power, source: driver, doc: Halves the pixel clock}
  global_gain:
    fields:
      "10:9": {name: digital_doublers, source: driver, doc: Each bit doubles the digital gain}
  operating_mode.ae_window_mode: {source: sibling}
  operating_mode.defect_correction: {source: sibling}
  format_control:
    fields:
      0: {name: cfa_column_phase, source: driver, doc: The first column holds red or blue}
      1: {name: cfa_row_phase, source: driver, doc: The first row holds blue}
  "saturation_control.*": {source: sibling}
  output_format_a:
    fields:
      3: {name: shift_up_3, source: driver, doc: Shifts the output up by 3 bits as a test}
  zoom_control: {doc: Options of the resizer; bit 3 selects the classic interpolation at full size}
  context_control.read_mode_use_b: {default: 0}
  context_control.resize_use_b: {source: driver}
  output_format_b.pixclk_polarity: {default: 1}  # `like` takes no defaults
  program_select:
    fields:
      "15:0": {name: program, source: driver, values: {1: led_snapshot, 4: default}, doc: Other programs are unknown}
  default_config.contexts: {values: {0x00: all_a, 0x41: full_power_a, 0x7F: all_b}}

registers:
  core:
    0x34: {name: eclipse_tuning, source: driver, reserved: true, doc: Drivers write 0xC039 against a black sun}
  pipe:
    0x4C:
      name: defect_a
      source: driver
      doc: Defect correction of context A
      fields:
        0: {name: defect_2d, doc: Corrects in two dimensions}
    0x4D: {name: defect_b, source: driver, like: defect_a, doc: Defect correction of context B}
    0x9F:
      name: pan_x_b
      source: driver
      doc: Horizontal place of context B's zoom window
      fields:
        "10:0": {name: offset, source: sibling, doc: In pixels}
        14: {name: centred, doc: Counts from the picture's centre}
    0xA2: {name: pan_y_b, source: driver, like: pan_x_b, doc: Vertical place of context B's zoom window}
    0xA5: {name: pan_x_a, source: driver, like: pan_x_b, doc: Horizontal place of context A's zoom window}
    0xA6: {name: zoom_x_a, source: driver, doc: Width that context A's resizer takes in; counted before skipping}
    0xA8: {name: pan_y_a, source: driver, like: pan_x_b, doc: Vertical place of context A's zoom window}
    0xA9: {name: zoom_y_a, source: driver, doc: Height that context A's resizer takes in; counted before skipping}
    0xB3:
      name: clock_control
      doc: Standby of the colour pipe
      fields:
        0: {name: soc_standby, doc: Stops the colour pipe and PIXCLK; clear it first when waking}
        1: {name: tristate_in_standby, default: 1, doc: Lets the outputs float while STANDBY is high}

contexts:
  switched:
    zoom_x: {a: zoom_x_a, b: zoom_x_b, by: context_control.resize_use_b}
    zoom_y: {a: zoom_y_a, b: zoom_y_b, by: context_control.resize_use_b}
    pan_x: {a: pan_x_a, b: pan_x_b, by: context_control.resize_use_b}
    pan_y: {a: pan_y_a, b: pan_y_b, by: context_control.resize_use_b}
    defect: {a: defect_a, b: defect_b, by: context_control.defect_use_b}

values:
  full_width: 1280
  full_height: 1024
  # The first lit pixel, (26, 8), and the border
  home_column: 30
  home_row: 12
  least_hblank: "read_mode.low_power ? 114 : 202"
  least_vblank: 5
  reset_row_cycles: 3352
  pixel_clock: "clock / (read_mode.low_power ? 4 : 2)"
  column_step: "read_mode.column_skip_4x ? 4 : read_mode.column_skip_2x ? 2 : 1"
  row_step: "read_mode.row_skip_4x ? 4 : read_mode.row_skip_2x ? 2 : 1"
  gain_of(code): (code & 0x7F) / 32 * doubled(code >> 7 & 3) * doubled(code >> 9 & 3)

sequences:
  soft_standby:
    doc: Stops the sensor core, then the colour pipe.
    steps:
      - reset.standby = 1
      - {if: "!soc_reset", then: [soc_standby = 1]}
      - sleep 1ms
  soft_wake:
    doc: Starts the colour pipe, which must come first, then the sensor core.
    steps:
      - {if: "!soc_reset", then: [soc_standby = 0]}
      - reset.standby = 0
      - sleep 1ms
  unzoom:
    doc: Gives both contexts the widest view of the window.
    steps:
      - zoom_x_a = in_a(max(widest_view, size_x * column_step))
      - zoom_y_a = in_a(square_view_rows)
      - pan_x_a = in_a(centred_x)
      - pan_y_a = in_a(centred_y)
      - zoom_x_b = in_b(max(widest_view, size_x * column_step))
      - zoom_y_b = in_b(square_view_rows)
      - pan_x_b = in_b(centred_x)
      - pan_y_b = in_b(centred_y)

restore:
  - {field: soc_standby, park: 0, back: last}
  - {field: reset.standby, park: 0, wait: 1ms, back: last}

controls:
  standby_outputs:
    doc: What the port does while STANDBY is high.
    source: datasheet
    fields: [tristate_in_standby]
    choices: {floating: [1], driven: [0]}
  power:
    source: driver
    doc: Whether the registers let the sensor run; the pins do not show here.
    choices:
      reset: {when: in_reset}
      standby: {when: reset.standby || !chip_enable || soc_standby}
      "on": {when: 1}

rules:
  - {value: clock, max: 54MHz, unit: Hz, source: datasheet, says: CLKIN is at most 54 MHz (Table 14)}
  - {value: clock, min: 4MHz, unit: Hz, advice: true, source: datasheet,
     says: Below a CLKIN of 4 MHz the serial bus must run slower than 400 kHz (Table 15)}
  - {value: hblank, min: 202, when: "!read_mode.low_power", source: datasheet,
     says: Full-power readout needs 202 clocks of horizontal blanking (Table 8)}
  - {value: hblank, min: 114, when: read_mode.low_power, source: datasheet,
     says: Low-power readout needs 114 clocks of horizontal blanking (Table 8)}
  - {value: vblank, min: least_vblank, source: datasheet, says: Vertical blanking is at least 5 rows (Table 8)}
  - {value: column_start + window_width, max: 1316, source: datasheet, says: The array has 1316 columns (Figure 6)}
  - {value: row_start + window_height, max: 1048, source: datasheet, says: The array has 1048 rows (Figure 6)}

output:
  silent:
    - {when: "!soc_reset && soc_standby", says: The colour pipe is in soft standby (clock_control.soc_standby is 1)}

simulator:
  assume:
    # What drivers write, and the data sheet's two modes
    column_start: 30
    read_mode_a: 0x040C
    format_control: 0x0080
    zoom_x_a: 1280
    zoom_y_a: 1024
    zoom_x_b: 1280
    zoom_y_b: 1024
    size_x_a: 640
    size_y_a: 512
    size_x_b: 1280
    size_y_b: 1024
    flicker_60_rows_a: 537
    flicker_50_rows_a: 644
    flicker_60_rows_b: 537
    flicker_50_rows_b: 644
  silent: pin.reset || pin.standby || !pin.oe
