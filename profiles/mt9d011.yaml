# MT9D011: a 2-megapixel raw Bayer sensor with a PLL and two contexts. The format is imagerctl-profile(5).
#
# Sources: the data sheet, revision E, has no register tables; what its text gives is marked as from the data
# sheet, which is the default here. `driver` is from public code for this chip. `sibling` is known only from a
# relative, mostly the MT9D111, which has the same core; the widths in `bits` are the MT9D111's too. Values seen on
# an MT9D111 after boot are not defaults, and stand in the simulator's section alone. Where the sheet contradicts
# itself, the register's doc says so. Nothing here has been tried on a chip.

format: 1
name: mt9d011
bus:
  addresses: [0x5D, 0x48]
  low_byte_register: 0xF1
identity:
  title: MT9D011 2-megapixel raw sensor
  # A thermometer can show this word too, at 42 C, but not in both places.
  version: {address: 0x00, also_at: 0xFF, value: 0x1511}
  pins:  # Reset needs 3 clocks. Standby waits for the row to end, which is 0.5 ms by default at 4 MHz.
    reset: {active: low, after_assert: 1ms, after_release: 1ms}
    standby: {active: high, after_assert: 2ms, after_release: 1ms}

doc: A 1600x1200 sensor with a 10-bit Bayer port, and no image processor.
source: datasheet
clock: 36MHz
scratch: global_flash_on  # counts only during a global reset
include: [shared/relatives.yaml]

registers:
  0x00: {name: chip_version, access: ro, default: 0x1511, source: driver, doc: Tells the chip}
  0x01: {name: row_start, bits: "10:0", default: 28, doc: First row read; a multiple of 4 when binning}
  0x02: {name: column_start, bits: "10:0", default: 60, doc: First column read; a multiple of 4 when binning}
  0x03: {name: window_height, default: 1200, doc: Rows in the window before skipping; 2 to 1216}
  0x04: {name: window_width, default: 1600, doc: Columns in the window before skipping; 17 to 1632}
  0x05: {name: hblank_b, bits: "13:0", default: 348, doc: Horizontal blanking of context B in pixel clocks}
  0x06: {name: vblank_b, bits: "14:0", default: 32, doc: Vertical blanking of context B in rows}
  0x07: {name: hblank_a, like: hblank_b, default: 174, doc: Horizontal blanking of context A in pixel clocks}
  0x08: {name: vblank_a, like: vblank_b, default: 16, doc: Vertical blanking of context A in rows}
  0x09: {name: shutter_width, default: 1232, doc: Exposure in rows; a long one stretches the frame}
  0x0A:
    name: row_speed
    doc: The pixel clock; the sheet gives the period as bits 2:0 in Table 4 and as 3:0 elsewhere
    fields:
      "2:0": {name: pixclk_period, default: 1, doc: Master clocks a pixel with both ADCs; 0 counts as 1}
      "7:4": {name: pixclk_delay, source: sibling, doc: Delay of PIXCLK in half clocks; 3.5 clocks at most}
      8: {name: pixclk_invert, source: sibling, doc: Data is valid on the falling edge}
  0x0B: {name: extra_delay, bits: "13:0", doc: Pixel clocks added to each frame}
  0x0C: {name: shutter_delay, bits: "13:0", default: 0, doc: Shortens the exposure; too much may stop the picture}
  0x0D:
    name: reset
    doc: Reset, standby and the output drivers
    fields:
      0: {name: soft_reset, resets: all, doc: Write 1 and then 0 to restore all defaults; the PLL's too}
      1: {name: restart, access: self-clearing, doc: Abandon this frame and begin another}
      2: {name: standby, doc: Soft standby; bypass the PLL first}
      3: {reserved: true, access: unknown, source: sibling, doc: Keep as found; it is no chip enable here}
      4: {name: output_disable, default: 0, doc: Float the outputs}
      6: {name: drive_pins, default: 0, doc: Drive the outputs even while STANDBY is high}
      7: {name: ignore_standby_pin, doc: STANDBY does not power the sensor down}
      8: {name: show_bad_frames, default: 0, source: sibling, doc: Send the frames that a change spoils}
      9: {name: restart_bad_frames, source: sibling, doc: Cut a spoilt frame short}
      10: {name: swap_address, default: 0, swaps_address: true, doc: Use the other address; locked by STANDBY}
      15: {name: hold_changes, default: 0, source: sibling, doc: Keep changes pending until this is cleared}
  0x1F:
    name: frame_valid_control
    doc: Moves the edges of FRAME_VALID
    fields:
      "6:0": {name: early_rise_rows, doc: Rows by which it rises early less one; 9 at most}
      7: {name: early_rise, doc: Apply early_rise_rows}
      "14:8": {name: early_fall_rows, doc: Rows by which it falls early less one; fewer than the frame has}
      15: {name: early_fall, doc: Apply early_fall_rows}
  0x20:
    name: read_mode_b
    like: read_mode_a
    default: 0x0000
    doc: Readout of context B, with the mirror, border and zoom of both contexts
    fields:
      0: {name: mirror_rows, doc: Read from bottom to top; the sheet wrongly puts context A's in 0x21}
      1: {name: mirror_columns, doc: Read from right to left}
      8: {name: oversize, doc: Read 4 more pixels on each side}
      9: {name: show_border, doc: Send that border instead of blanking}
      "12:11": {name: zoom_factor, values: {0: 2x, 1: 4x, 2: 8x, 3: 16x}, doc: Magnification while zoomed}
      13: {name: zoom_enable, doc: Repeat each pixel and follow each row with blank ones}
  0x21:
    name: read_mode_a
    default: 0x0490
    doc: Readout of context A
    fields:
      "3:2": {name: row_skip_factor, values: {0: 2x, 1: 4x, 2: 8x, 3: 16x}, doc: How far row_skip thins the rows}
      4: {name: row_skip, doc: Leave rows out}
      "6:5": {name: column_skip_factor, values: {0: 2x, 1: 4x, 2: 8x, 3: 16x}, doc: How far column_skip thins them}
      7: {name: column_skip, doc: Leave columns out}
      10: {name: one_adc, doc: Save power with one ADC at half the pixel clock}
      15: {name: binning, doc: Merge 2x2 pixels of a colour; halves the size and excludes 16x skip}
  0x22:
    name: dark_rows_columns
    doc: Readout of the shielded pixels
    fields:
      "2:0": {name: dark_rows, doc: How many dark rows are read; on the MT9D111 one more than this}
      "6:4": {name: dark_row_start, source: sibling, doc: The first of them}
      7: {name: show_dark_rows, doc: Send the dark rows and two more ahead of the picture}
      8: {name: read_dark_columns, doc: Read the dark columns for row noise correction}
      9: {name: show_dark_columns, doc: Send the dark columns and two undefined pixels ahead of each line}
      10: {name: dark_columns_36, doc: Chooses 20 or 36 dark columns; on the MT9D111 1 is 36}
  0x23:
    name: flash_control
    doc: The FLASH pin with the rolling shutter
    fields:
      "7:0": {name: xenon_length, source: sibling, doc: Pulse length in units of 1024 pixel clocks}
      8: {name: led_on, source: sibling, doc: Light an LED flash}
      9: {name: every_frame, source: sibling, doc: Fire in every frame instead of once}
      10: {name: xenon_after_reset, source: sibling, doc: Fire after the frame's reset instead of its readout}
      "12:11": {name: flash_delay, source: sibling, doc: Frames to wait before firing}
      13: {name: xenon_on, source: sibling, doc: Fire a xenon flash}
      14: {name: flash_frame, access: ro, doc: The flash lit all of this frame}
      15: {name: flash_state, access: ro, source: sibling, doc: Level of the pin}
  0x24:
    name: extra_reset
    source: driver
    doc: More row resets, against blooming
    fields:
      14: {name: next_row_reset, source: sibling, doc: Reset the next row ahead of time}
      15: {name: edge_row_reset, source: sibling, doc: Reset the rows next to the window too}
  0x25:
    name: line_valid_control
    doc: The shape of LINE_VALID; the sheet names both bits but not which is which
    fields:
      14: {name: line_valid_continuous, default: 0, source: sibling, doc: Go on through vertical blanking}
      15: {name: line_valid_xor, default: 0, source: sibling, doc: XOR that with FRAME_VALID; bit 14 overrides it}
  0x26:
    name: bottom_dark_rows
    source: driver
    doc: The shielded rows after the picture
    fields:
      "2:0": {name: bottom_rows, source: sibling, doc: How many less one}
      3: {name: bottom_read, source: sibling, doc: Read them}
      "6:4": {name: bottom_start, source: sibling, doc: The first of them}
      7: {name: bottom_show, source: sibling, doc: Send them}
  0x2B:
    name: green1_gain
    default: 0x0020
    default_source: sibling
    doc: Gain of the first green; 0x20 is unity
    fields:
      "6:0": {name: base_gain, doc: In steps of 1/32}
      "8:7": {name: analog_doublers, doc: Each bit doubles the gain; use bit 7 first}
      "11:9": {name: digital_doublers, doc: Each bit doubles the gain again; more than one is noisy}
  0x2C: {name: blue_gain, like: green1_gain, default: 0x0020, default_source: sibling, doc: Gain of blue}
  0x2D: {name: red_gain, like: green1_gain, default: 0x0020, default_source: sibling, doc: Gain of red}
  0x2E:
    name: green2_gain
    like: green1_gain
    default: 0x0020
    default_source: sibling
    doc: Gain of the second green; the sheet misprints its address as 0x2D
  0x2F:
    name: global_gain
    view_of: green1_gain
    also_writes: [blue_gain, red_gain, green2_gain]
    doc: Sets all four gains; on the MT9D111 it reads as green1_gain
  0x30:
    name: row_noise
    doc: Row noise correction
    fields:
      "9:0": {name: pedestal, default: 0x2A, source: sibling, doc: Level added afterwards; black in the output}
      10: {name: row_noise_enable, doc: Correct each row by its dark columns}
      11: {name: use_black_average, source: sibling, doc: At low gain take the measured black level instead}
      "14:12": {name: gain_threshold, source: sibling, doc: Gain from which the dark columns count}
      15: {name: per_frame, source: sibling, doc: One correction for the whole frame}
  0x38: {name: anti_eclipse_control, doc: 0x0826 removes the dark spot in very bright objects}
  0x41:
    name: adc_reference
    doc: Reference voltages of the ADC; the high byte is not described
    fields:
      "3:0": {name: vref_low, default: 7, doc: 55.5 mV times (this + 11)}
      "7:4": {name: vref_high, default: 13, doc: 55.5 mV times (this + 23)}
  0x59: {name: black_rows, source: driver, doc: A bit for each dark row that calibration uses}
  0x5A:
    name: offset_control
    doc: Scale of the offset voltages; the other bits are not described
    fields:
      "1:0": {name: offset_gain, values: {0: "off", 1: 0.25x, 2: 0.5x, 3: 1x}, doc: Full scale as a share of 0.5 V}
  0x5B-0x5E:
    name: [dark_average_green1, dark_average_blue, dark_average_red, dark_average_green2]
    access: ro
    source: driver
    doc: Measured black level of the colour, in 7 bits
  0x5F:
    name: black_level_thresholds
    source: driver
    doc: The band in which calibration keeps black
    fields:
      "6:0": {name: black_low, source: sibling, doc: Its bottom}
      "14:8": {name: black_high, source: sibling, doc: Its top}
  0x60:
    name: black_level_control
    source: driver
    doc: Black level calibration
    fields:
      0: {name: manual_offsets, default: 0, source: sibling, doc: Stop calibrating and use the offsets as written}
      1: {name: same_green, source: sibling, doc: Both greens share an offset}
      2: {name: same_red_blue, source: sibling, doc: Red and blue share an offset}
      4: {name: unit_step, source: sibling, doc: Search one code at a time}
      "7:5": {name: average_frames, source: sibling, doc: Average over 2 to this power of frames}
      8: {name: sweep, source: sibling, doc: Step the offset with every frame}
      9: {name: freeze, source: sibling, doc: Hold the average}
      10: {name: limit_fast_search, source: sibling, doc: Keep some dark rows out of the fast search}
      12: {name: recalculate, access: self-clearing, source: sibling, doc: Calibrate afresh}
      15: {name: no_fast_search, source: sibling, doc: Calibrate by averaging alone}
  0x61-0x64:
    name: [offset_green1, offset_blue, offset_red, offset_green2]
    doc: Offset voltage of the colour; calibration sets it unless manual_offsets is 1
    fields:
      "7:0": {name: offset_code, doc: Size in 255ths of full scale}
      8: {name: offset_sign, values: {0: plus, 1: minus}, doc: Direction}
  0x65:
    name: clock_control
    doc: The PLL's state, and clock gating
    fields:
      "2:0": {name: ungate_clocks, source: sibling, doc: Each bit keeps an internal clock running}
      13: {name: pll_off_in_standby, default: 1, doc: Standby powers the PLL down}
      14: {name: pll_power_down, default: 1, doc: The PLL is off; it needs over 150 us to settle once this is 0}
      15: {name: pll_bypass, default: 1, doc: CLKIN is the master clock; clear it last and set it before standby}
  0x66:
    name: pll_m_n
    doc: The PLL gives CLKIN * M / (2 * (N + 1) * (P + 1)); Table 17's example breaks the sheet's own limits
    fields:
      "5:0": {name: pll_n, source: sibling, doc: N; CLKIN / (N + 1) must be 2 to 16 MHz}
      "15:8": {name: pll_m, source: sibling, doc: M; 16 or more with the VCO at 110 to 220 MHz}
  0x67:
    name: pll_p
    doc: The PLL's output divider
    fields:
      "6:0": {name: pll_p_value, source: sibling, doc: P; the output must be 36 to 40 MHz}
      "11:8": {name: pll_reserved, reserved: true, access: unknown, source: sibling, doc: Keep as found}
  0xC0:
    name: global_reset_control
    doc: Exposure by a mechanical shutter; the sheet puts the start bit in 0x0C, very likely a misprint
    fields:
      0: {name: readout_by_pin, doc: The GRST_CTR pin ends the exposure}
      1: {name: strobe_auto_off, doc: STROBE falls when readout ends}
      2: {name: flash_auto_off, source: sibling, doc: On the MT9D111 FLASH falls when readout ends; here it always falls when readout starts}
      15: {name: global_reset_start, access: self-clearing, source: sibling, doc: Begin a global reset}
  0xC1: {name: global_start_exposure, doc: T1; when the exposure starts in units of 256 master clocks}
  0xC2: {name: global_start_readout, doc: T2; length of the exposure in units of 256 master clocks; 0xDB11 at most}
  0xC3: {name: global_strobe_on, doc: T3; when STROBE rises in units of 256 master clocks}
  0xC4: {name: global_strobe_off, doc: T4; when STROBE falls in units of 256 master clocks}
  0xC5: {name: global_flash_on, doc: When FLASH rises in units of 256 master clocks}
  0xC6: {name: global_flash_off, doc: When FLASH falls in units of 256 master clocks}
  0xE0-0xE2:
    name: analog_sample_#
    first: 0
    access: ro
    doc: A 10-bit sample of an analog input; on the MT9D111 these three are AIN3, AIN2 and AIN1
  0xE3:
    name: analog_sample_control
    doc: Sampling of AIN1 to AIN3
    fields:
      14: {name: samples_in_stream, doc: Put the samples on the port after LINE_VALID falls}
      15: {name: sampling, doc: Sample once a row}
  # Read-only here so that nothing ever writes it, not even a restored dump.
  0xF0: {name: page, access: ro, source: sibling, doc: The MT9D111's page register; not known to exist on this chip}
  0xF1: {name: low_byte, doc: Second half of a word that is moved a byte at a time}
  0xF2:
    name: context_control
    default: 0x000B
    doc: Chooses context A or B for each setting
    fields:
      0: {name: hblank_use_b, doc: Take hblank_b instead of hblank_a}
      1: {name: vblank_use_b, doc: Take vblank_b instead of vblank_a}
      2: {name: led_on, same_as: flash_control.led_on, source: sibling, doc: Light an LED flash}
      3: {name: read_mode_use_b, doc: Take read_mode_b instead of read_mode_a; Table 4 has this backwards}
      7: {name: xenon_on, same_as: flash_control.xenon_on, source: sibling, doc: Fire a xenon flash}
      15: {name: restart, access: self-clearing, same_as: reset.restart, source: sibling, doc: Begin a new frame}
  0xFF: {name: chip_version_copy, access: ro, default: 0x1511, source: driver, doc: The same as chip_version}

contexts:
  register: context_control
  a: 0x0000
  b: 0x000B
  restart: context_control.restart
  switched:
    hblank: {a: hblank_a, b: hblank_b, by: context_control.hblank_use_b}
    vblank: {a: vblank_a, b: vblank_b, by: context_control.vblank_use_b}
    read_mode: {a: read_mode_a, b: read_mode_b, by: context_control.read_mode_use_b}

values:
  # Binning counts as one more level of skip. Zoom does not change the size on the port.
  factor(enabled, code): "enabled ? 2 << code : 1"
  column_step: factor(read_mode.column_skip, read_mode.column_skip_factor) * (read_mode.binning + 1)
  row_step: factor(read_mode.row_skip, read_mode.row_skip_factor) * (read_mode.binning + 1)
  magnification: factor(zoom_enable, zoom_factor)
  columns_read: floor(window_width / column_step) + 8 * oversize
  rows_read: floor(window_height / row_step) + 8 * oversize
  hidden_border: 8 * (oversize && !show_border)
  leading_columns: "show_dark_columns ? (dark_columns_36 ? 36 : 20) + 2 : 0"
  leading_rows: "show_dark_rows ? dark_rows + 1 + 2 : 0"
  trailing_rows: "bottom_read && bottom_show ? bottom_rows + 1 : 0"
  # A format names the phase at the first pixel sent, so an odd number of dark ones turns it over.
  row_turn: floor(leading_rows / magnification) & 1
  column_turn: floor(leading_columns / magnification) & 1

  # Times in master clocks. A long exposure stretches the frame.
  adc_clocks: max(pixclk_period, 1)
  pixel_clocks: adc_clocks * (read_mode.one_adc + 1)
  row_clocks: (columns_read + hblank) * pixel_clocks
  frame_rows: max(rows_read + vblank, shutter_width)
  frame_clocks: frame_rows * row_clocks + extra_delay * pixel_clocks
  exposure_clocks: max(shutter_width * row_clocks - pick(read_mode.one_adc, 260, 262) - shutter_delay * adc_clocks, 0)
  rate_with(blank_rows): master_clock / ((rows_read + blank_rows) * row_clocks + extra_delay * pixel_clocks)

  # Tables 9 and 10, which count master clocks.
  table_column: read_mode.binning * 2 + read_mode.one_adc
  hblank_for_sampling: ceil(pick(table_column, 286, 324, 470, 508) / pixel_clocks)
  hblank_for_row: ceil(pick(table_column, 473, 488, 931, 946) / pixel_clocks) - columns_read
  least_hblank: max(hblank_for_sampling, hblank_for_row)
  least_vblank: dark_rows + 4
  longest_shutter_delay: floor((row_clocks - pick(table_column, 461, 464, 919, 922)) / adc_clocks)

  # Zoom reads only the first part of the window. Starts move in fours, which suits binning and keeps the phase.
  view_columns: window_width / magnification
  view_rows: window_height / magnification
  border_shown: 8 * (oversize && show_border)
  centred(view, whole): max(4 * floor((whole - view) / 8), -8)
  within(start, low, high): start + 4 * ceil(max(low - start, 0) / 4) - 4 * ceil(max(start - high, 0) / 4)
  placed(start, view, first, whole): "view > whole ? first - 8 + (start & 1) : within(start, first, first + whole + 1 - view)"
  half(view): 4 * round(view / 8)
  skips_for(x, y): >-
    clamp(floor(log2(min(1600 / max(x - border_shown, 1), 1200 / max(y - border_shown, 1)))) - read_mode.binning,
    0, 4 - read_mode.binning)

  doubled(three): ((three & 1) + 1) * ((three >> 1 & 1) + 1) * ((three >> 2 & 1) + 1)
  gain_of(code): (code & 0x7F) / 32 * doubled(code >> 7 & 3) * doubled(code >> 9)
  offset_of(word): offset_range * ((word & 0xFF) - 2 * (word >> 8 & 1) * (word & 0xFF)) / 255
  pll_input: clock / (pll_n + 1)
  pll_output: pll_input * pll_m / (2 * (pll_p_value + 1))
  relative_exposure: exposure * clock / 2399676  # 1 after a reset
  global_tick: 256 / master_clock

sequences:
  soft_reset:
    doc: Restores every default, the PLL's and the address too.
    steps: [reset.soft_reset = 1, sleep 1ms, reset.soft_reset = 0, sleep 1ms]
  soft_standby:
    doc: Powers down once the current row has been read.
    steps: [reset.standby = 1, sleep row_time + 1ms]
  soft_wake:
    doc: Leaves soft standby, which also restarts the frame.
    steps: [reset.standby = 0, sleep 1ms]
  before_standby:
    doc: Takes the master clock off the PLL, which standby stops; pll_power_down stays 0 to show that it was in use.
    steps:
      - {if: "!pll_bypass", then: [pll_bypass = 1]}
  after_wake:
    doc: Goes back to a PLL that is powered, once it has settled.
    steps:
      - {if: pll_bypass && !pll_power_down, then: [sleep 1ms, pll_bypass = 0]}
  raise_blanking:
    doc: Brings horizontal blanking up to Tables 9 and 10 in both contexts, and in a mix of them.
    steps:
      - {if: hblank_a < in_a(least_hblank), then: [hblank_a = in_a(least_hblank)]}
      - {if: hblank_b < in_b(least_hblank), then: [hblank_b = in_b(least_hblank)]}
      - {if: hblank < least_hblank, then: [hblank = least_hblank]}

restore:
  - {field: reset.hold_changes, park: 0, back: never}
  - {field: reset.standby, park: 0, wait: 1ms, back: last}
  - {field: pll_bypass, park: 1, guards: [pll_m_n, pll_p]}
  - {field: pll_power_down, park: 1, wait: 1ms, guards: [pll_m_n, pll_p]}

presets:
  two_sensors:
    doc: Parts two sensors that share an address after reset; the one that STANDBY does not reach moves to the other.
    steps:
      - run before_standby
      - {if: "!pll_power_down", then: [note Both sensors now run from CLKIN; set master_clock on each again]}
      - pin standby on
      - reset.swap_address = 1
      - pin standby off
  global_reset:
    doc: Starts one exposure for a mechanical shutter; the start bit is the MT9D111's, and unverified.
    source: sibling
    steps:
      - if: flash_control.led_on || flash_control.xenon_on
        then: ["note flash is on; unless its pulse ends before readout, FLASH gives an extra one"]
      - global_reset_start = 1
      - note Once the shutter is open again, set reset.restart=1 so that the next frame is exposed evenly

controls:
  power:
    doc: Whether a soft reset or soft standby holds the sensor; no register shows the pins.
    choices:
      reset: {when: reset.soft_reset}
      standby: {when: reset.standby}
      "on": {when: "!reset.soft_reset && !reset.standby"}

  master_clock:
    doc: The clock that times the sensor; CLKIN itself, or 36 to 40 MHz from the PLL, whose bit positions are unverified.
    unit: Hz
    get: "pll_bypass ? clock : pll_output"
    aim: "pll_power_down ? clock : pll_output"
    before:
      - run before_standby
      - {if: "!pll_power_down", then: [pll_power_down = 1]}
    solve:
      - {pll_power_down: 1}
      # Only a P of 1 or 2 can be legal. The third lets a slow request meet the rule that forbids it.
      - pll_n: ceil(clock / 16MHz) - 1..clock / 2MHz - 1
        pll_p_value: 1..2, max(3, ceil(55MHz / max(wanted, 1MHz)))
        pll_power_down: 0
        pll_m: max(16, 110MHz / pll_input)..220MHz / pll_input
    after: [run after_wake]

  readout:
    doc: Both ADCs, or one at half the pixel clock.
    fields: [read_mode.one_adc]
    choices: {full_power: [0], low_power: [1]}
    after: &raise [run raise_blanking]
  adcs: {doc: The same as readout by number., fields: [read_mode.one_adc], choices: {1: [1], 2: [0]}, after: *raise}
  pixel_clock:
    doc: The rate of PIXCLK; both contexts share the divider.
    unit: Hz
    get: master_clock / pixel_clocks
    solve: [{pixclk_period: 1..7}]
    after: *raise
  binning:
    doc: Merges 2x2 pixels of a colour, which halves the size once more than skip does.
    fields: [read_mode.binning]
    choices: &switch {"off": [0], "on": [1]}
    after: *raise
  skip:
    doc: Reads one in so many rows and columns; size chooses this for itself.
    fields: [read_mode.column_skip, read_mode.row_skip, read_mode.column_skip_factor, read_mode.row_skip_factor]
    choices:
      "off": [0, 0, ~, ~]
      1: {set: [0, 0, ~, ~], alias: true}
      2: [1, 1, 0, 0]
      4: [1, 1, 1, 1]
      8: [1, 1, 2, 2]
      16: [1, 1, 3, 3]
    after: *raise
  border:
    doc: Four more pixels on each side, sent or hidden in the blanking.
    fields: [oversize, show_border]
    choices: {"off": [0, ~], hidden: [1, 0], "on": [1, 1]}
    after: *raise
  dark_rows_shown:
    doc: Dark rows sent ahead of the picture, with two more rows between; the count is unverified.
    source: sibling
    get: "show_dark_rows ? dark_rows + 1 : 0"
    exact: true
    solve: [{show_dark_rows: 0}, {show_dark_rows: 1, dark_rows: 0..7}]
  dark_columns_shown:
    doc: Dark columns sent ahead of each line, with two undefined pixels between; the count is unverified.
    source: sibling
    fields: [show_dark_columns, dark_columns_36]
    choices: {"off": [0, ~], 20: [1, 0], 36: [1, 1]}

  # Zoom moves the window's start, so it comes before the controls that state one.
  zoom:
    doc: 1, 2, 4, 8 or 16 about the centre; the port keeps its size by repeating pixels, which a snapshot drops.
    get: magnification
    exact: true
    solve:
      # The starts hold the old view's centre until `with` takes them back to the new view's corner.
      - {column_start: column_start + half(view_columns), row_start: row_start + half(view_rows),
         zoom_enable: 0..1, zoom_factor: 0..3}
    with:
      - column_start = placed(column_start - half(view_columns), view_columns, 60, 1600)
      - row_start = placed(row_start - half(view_rows), view_rows, 28, 1200)
  window:
    doc: The part of the array that both contexts read; zoom reads only its top left.
    pattern: "#x#+#+#"
    exact: true
    parts:
      - {get: window_width, solve: [{window_width: 17..1632}]}
      - {get: window_height, solve: [{window_height: 2..1216}]}
      - {get: column_start - 60, default: "centred(wanted / magnification, 1600)", solve: [{column_start: 52..1687}]}
      - {get: row_start - 28, default: "centred(wanted2 / magnification, 1200)", solve: [{row_start: 20..1255}]}
    after: *raise
  size:
    doc: The picture without dark pixels, by the largest skip that fits and a centred window, which both contexts share.
    pattern: "#x#"
    exact: true
    shorthands: {qqvga: 160x120, qcif: 176x144, qvga: 320x240, cif: 352x288, vga: 640x480, svga: 800x600,
                 xga: 1024x768, sxga: 1280x1024, uxga: 1600x1200, full: 1600x1200}
    parts:
      - get: floor(window_width / column_step) + border_shown
        solve:
          - read_mode.column_skip: skips_for(wanted, wanted2) > 0
            read_mode.column_skip_factor: max(skips_for(wanted, wanted2) - 1, 0)
            window_width: column_step * ceil(17 / column_step)..1632 by column_step
        with: ["column_start = 60 + centred(view_columns, 1600) + (column_start & 1)"]
      - get: floor(window_height / row_step) + border_shown
        solve:
          - read_mode.row_skip: read_mode.column_skip
            read_mode.row_skip_factor: read_mode.column_skip_factor
            window_height: 2 * row_step..1216 by row_step
        with: ["row_start = 28 + centred(view_rows, 1200) + (row_start & 1)"]
    after: *raise
  pan:
    doc: Where the view starts, from the default picture's top left; the same registers as the window's offset.
    pattern: "#,#"
    parts:
      - {get: column_start - 60, solve: [{column_start: 52 + (column_start & 1)..1685 - view_columns by 2}]}
      - {get: row_start - 28, solve: [{row_start: 20 + (row_start & 1)..1237 - view_rows by 2}]}
  mirror: {doc: Exchanges left and right in both contexts., fields: [mirror_columns], choices: *switch}
  flip: {doc: Exchanges top and bottom in both contexts., fields: [mirror_rows], choices: *switch}

  # Mirrored readout shifts by a pixel to keep its first colour, so the mirror bits do not count.
  format:
    doc: The pixel format on the port; choosing another Bayer phase moves the window by a pixel.
    fields: ["R0x01[0]", "R0x02[0]"]
    choices:
      grbg10: [row_turn, column_turn]
      rggb10: [row_turn, 1 - column_turn]
      bggr10: [1 - row_turn, column_turn]
      gbrg10: [1 - row_turn, 1 - column_turn]
      raw: {set: [~, ~], alias: true}

  width: {get: leading_columns + columns_read - hidden_border, doc: Pixels in a line on the port.}
  height: {get: leading_rows + rows_read - hidden_border + trailing_rows, doc: Lines in a frame on the port.}
  row_time: {unit: s, get: row_clocks / master_clock, doc: Time from one row to the next.}
  frame_time: {unit: s, get: frame_clocks / master_clock, doc: Time from one frame to the next.}
  extra_delay_time:
    doc: Time added to each frame, finer than a row.
    unit: s
    get: extra_delay / pixel_clock
    solve: [{extra_delay: 0..0x3FFF}]
  fps:
    doc: Frames in a second, by vertical blanking, and by shorter rows where that is not enough.
    unit: fps
    get: 1 / frame_time
    aim: rate_with(vblank)
    before:
      - if: wanted > rate_with(least_vblank) && hblank > least_hblank
        then: ["note This rate needs shorter rows, which also shorten the exposure of {exposure in s} unless it is set anew"]
    solve: [{vblank: least_vblank..0x7FFF}, {vblank: least_vblank, hblank: least_hblank..hblank}]
    after:
      - if: shutter_width > rows_read + vblank
        then: ["note An exposure over {1 / rate_with(vblank) in s} holds the rate below {rate_with(vblank) in fps} fps"]
  shutter_delay_time:
    doc: Time taken off the exposure, finer than a row.
    unit: s
    get: shutter_delay * adc_clocks / master_clock
    solve: [{shutter_delay: 0..0x3FFF}]
  exposure:
    doc: How long each row gathers light, in whole rows; mains lamps need a multiple of 1/100 or 1/120 s.
    unit: s
    get: exposure_clocks / master_clock
    solve: [{shutter_width: 1..0xFFFF}]
    after:
      - {if: shutter_width > rows_read + vblank, then: ["note This exposure holds the rate at {fps in fps} fps"]}
  gain:
    doc: Gain of all colours, read from green; Table 12's analog codes, and from 16 on one digital doubling.
    get: gain_of(green1_gain)
    solve: [{global_gain: &gains "0x020..0x03F, 0x0A0..0x0FF, 0x1C0..0x1FF, 0x3C0..0x3FF"}]
  gain_red: {doc: Gain of red., get: gain_of(red_gain), solve: [{red_gain: *gains}]}
  gain_green:
    doc: Gain of both greens.
    get: gain_of(green1_gain)
    solve: [{green1_gain: *gains}]
    with: [green2_gain = green1_gain]
  gain_blue: {doc: Gain of blue., get: gain_of(blue_gain), solve: [{blue_gain: *gains}]}

  outputs: {doc: Drives or floats the port., fields: [output_disable], choices: {"off": [1], "on": [0]}}
  standby_outputs:
    doc: The port while STANDBY is high; a lone sensor should keep it driven.
    fields: [drive_pins]
    choices: {floating: [0], driven: [1]}
  pixclk_edge:
    doc: The edge on which data is valid; unverified.
    source: sibling
    fields: [pixclk_invert]
    choices: {rising: [0], falling: [1]}
  line_valid:
    doc: LINE_VALID in the picture alone, through vertical blanking too, or that XOR FRAME_VALID; unverified.
    source: sibling
    fields: [line_valid_continuous, line_valid_xor]
    choices: {normal: [0, 0], continuous: [1, ~], xor: [0, 1]}
  frame_valid_rise:
    doc: Rows by which FRAME_VALID rises early.
    get: "early_rise ? early_rise_rows + 1 : 0"
    exact: true
    solve: [{early_rise: 0}, {early_rise: 1, early_rise_rows: 0..127}]
  frame_valid_fall:
    doc: Rows by which FRAME_VALID falls early.
    get: "early_fall ? early_fall_rows + 1 : 0"
    exact: true
    solve: [{early_fall: 0}, {early_fall: 1, early_fall_rows: 0..127}]

  flash:
    doc: The FLASH pin with the rolling shutter; led restarts the frame, as the sheet advises; unverified.
    source: sibling
    fields: [flash_control.led_on, flash_control.xenon_on]
    choices: {"off": [0, 0], led: {set: [1, 0], then: [reset.restart = 1]}, xenon: [0, 1]}
  flash_repeat: {doc: Fires in every frame; unverified., source: sibling, fields: [every_frame], choices: *switch}
  xenon_time:
    doc: Length of the xenon pulse; unverified.
    source: sibling
    unit: s
    get: xenon_length * 1024 / pixel_clock
    solve: [{xenon_length: 1..255}]

  global_delay:
    doc: T1, from a global reset to its exposure; the reset itself takes 20000 clocks.
    unit: s
    get: max(global_start_exposure * 256, 20000) / master_clock
    solve: [{global_start_exposure: "0, 79..0xFFFF"}]
  global_exposure:
    doc: T2, the exposure after a global reset.
    unit: s
    get: global_start_readout * global_tick
    solve: [{global_start_readout: 0..0xFFFF}]
  global_end:
    doc: What ends that exposure; with the GRST_CTR pin, FLASH is unused and STROBE falls after readout.
    fields: [global_flash_on, global_flash_off, strobe_auto_off, readout_by_pin]
    choices: {timer: [~, ~, ~, 0], pin: [0, 0, 1, 1]}
  strobe_start:
    doc: T3, from a global reset until STROBE rises.
    unit: s
    get: global_strobe_on * global_tick
    solve: [{global_strobe_on: 0..0xFFFF}]
  strobe_end:
    doc: T4, from a global reset until STROBE falls, unless strobe_auto_off is set.
    unit: s
    get: global_strobe_off * global_tick
    solve: [{global_strobe_off: 0..0xFFFF}]
  flash_start:
    doc: From a global reset until FLASH rises.
    unit: s
    get: global_flash_on * global_tick
    solve: [{global_flash_on: 0..0xFFFF}]
  flash_end:
    doc: From a global reset until FLASH falls; the start of readout ends it in any case.
    unit: s
    get: global_flash_off * global_tick
    solve: [{global_flash_off: 0..0xFFFF}]

  anti_eclipse:
    doc: Removes the dark spot in very bright objects; no source gives the value for off, which a reset restores.
    fields: [anti_eclipse_control]
    choices: {"on": [0x0826]}
  row_noise_correction:
    doc: Corrects each row by its dark columns.
    fields: [read_dark_columns, row_noise_enable]
    choices: {"off": [~, 0], "on": [1, 1]}
  reference_low: {doc: VREF_LO of the ADC., unit: V, get: 55.5mV * (vref_low + 11), solve: [{vref_low: 0..15}]}
  reference_high: {doc: VREF_HI of the ADC., unit: V, get: 55.5mV * (vref_high + 23), solve: [{vref_high: 0..15}]}
  vrefd:
    doc: The ADC's full scale, VREF_HI less VREF_LO.
    unit: V
    get: 55.5mV * (vref_high - vref_low + 12)
    solve: [{vref_low: 0..15, vref_high: 0..15}]
  analog_inputs:
    doc: Samples AIN1 to AIN3 once a row; stream also sends the samples after each line.
    fields: [sampling, samples_in_stream]
    choices: {"off": [0, ~], "on": [1, 0], stream: [1, 1]}
  ain1: {doc: Last sample of AIN1; its register is unverified., source: sibling, unit: V, get: analog_sample_2 * vrefd / 1022}
  ain2: {doc: Last sample of AIN2; its register is unverified., source: sibling, unit: V, get: analog_sample_1 * vrefd / 1022}
  ain3: {doc: Last sample of AIN3; its register is unverified., source: sibling, unit: V, get: analog_sample_0 * vrefd / 1022}

  auto_black_level:
    doc: Lets the sensor choose the offset voltages.
    source: sibling
    fields: [manual_offsets]
    owns: [offset_green1, offset_blue, offset_red, offset_green2]
    choices: {"off": [1], "on": [0]}
  offset_range:
    doc: Full scale of the offset voltages, by Table 11.
    unit: V
    get: 0.5V * pick(offset_gain, 0, 0.25, 0.5, 1)
    solve: [{offset_gain: 0..3}]
  offset_voltage_green1:
    doc: Added to green1 ahead of the ADC.
    unit: V
    get: offset_of(offset_green1)
    solve: [{offset_green1.offset_sign: 0..1, offset_green1.offset_code: 0..255}]
  offset_voltage_blue:
    doc: Added to blue ahead of the ADC.
    unit: V
    get: offset_of(offset_blue)
    solve: [{offset_blue.offset_sign: 0..1, offset_blue.offset_code: 0..255}]
  offset_voltage_red:
    doc: Added to red ahead of the ADC.
    unit: V
    get: offset_of(offset_red)
    solve: [{offset_red.offset_sign: 0..1, offset_red.offset_code: 0..255}]
  offset_voltage_green2:
    doc: Added to green2 ahead of the ADC.
    unit: V
    get: offset_of(offset_green2)
    solve: [{offset_green2.offset_sign: 0..1, offset_green2.offset_code: 0..255}]

rules:
  - {value: clock, min: 4MHz, max: 40MHz, unit: Hz, says: CLKIN is 4 to 40 MHz (Table 15)}
  - must: master_clock >= 16 * 400kHz
    advice: true
    says: "The serial bus must not run faster than a 16th of the clock, {master_clock / 16 in Hz} (Table 18)"
  - {value: pll_m, min: 16, when: &pll "!pll_power_down", says: The PLL's M is 16 or more (PLL Settings)}
  - {value: pll_input, min: 2MHz, max: 16MHz, unit: Hz, when: *pll, says: CLKIN / (N + 1) is 2 to 16 MHz (PLL Settings)}
  - {value: pll_input * pll_m, min: 110MHz, max: 220MHz, unit: Hz, when: *pll, says: The VCO runs at 110 to 220 MHz (PLL Settings)}
  - {value: pll_output, min: 36MHz, max: 40MHz, unit: Hz, when: *pll, says: The PLL gives 36 to 40 MHz (PLL Settings)}
  - {must: pll_bypass || !pll_power_down, says: A PLL that is powered down must be bypassed (PLL Power-up)}
  - must: pll_bypass || !(reset.standby && pll_off_in_standby)
    says: A PLL that standby stops must be bypassed (PLL and Standby)
  - {value: pixclk_delay, max: 7, says: PIXCLK is delayed by 7 half clocks at most (Output Data Timing)}

  - {value: window_width, min: 17, max: 1632, says: The window is 17 to 1632 columns wide (Window Size)}
  - {value: window_height, min: 2, max: 1216, says: The window is 2 to 1216 rows high (Window Size)}
  - {value: column_start, max: floor(1688 - view_columns), says: The window ends within the 1688 columns of the array (Figure 3)}
  - {value: row_start, max: floor(1256 - view_rows), says: The window ends within the 1256 rows of the array (Figure 3)}
  - must: column_start >= 52 && column_start + view_columns <= 1684 && row_start >= 20 && row_start + view_rows <= 1236
    advice: true
    says: The window takes in black pixels; light reaches columns 52 to 1683 and rows 20 to 1235 (Figure 3)
  - {must: "max(column_step, row_step) <= 16", says: Binning cannot be combined with 16x skip (Binning Limitations)}
  - {value: column_start, multiple_of: 4, when: read_mode.binning, says: &start Binning starts on a multiple of 4 (Binning Limitations)}
  - {value: row_start, multiple_of: 4, when: read_mode.binning, says: *start}
  - value: window_width
    multiple_of: 2 * column_step * magnification
    when: read_mode.binning
    says: &fours Binning needs a window that divides by 4 after skip and zoom (Binning Limitations)
  - {value: window_height, multiple_of: 2 * row_step * magnification, when: read_mode.binning, says: *fours}

  - {value: hblank, min: hblank_for_sampling, says: Horizontal blanking must leave time to sample a row (Table 9)}
  - {value: hblank, min: hblank_for_row, says: A row with its blanking must last the minimum row time (Table 10)}
  - {value: vblank, min: least_vblank, source: sibling, says: Vertical blanking is 3 rows more than the dark rows on the MT9D111}
  - value: shutter_delay
    max: max(longest_shutter_delay, 0)
    active_only: true
    says: The shutter delay must leave the row time for its pointer operations (Maximum Shutter Delay)
  - must: shutter_delay <= max(min(in_a(longest_shutter_delay), in_b(longest_shutter_delay)), 0)
    advice: true
    says: The shutter delay is too long for one context, which may give no picture (Maximum Shutter Delay)
  - {value: early_rise_rows, max: 9, when: early_rise, says: FRAME_VALID rises 10 rows early at most (FRAME_VALID Signal)}
  - {value: early_fall_rows, max: rows_read - 1, when: early_fall, says: FRAME_VALID cannot fall before the first row (FRAME_VALID Signal)}
  - must: max(doubled(green1_gain >> 9), doubled(blue_gain >> 9), doubled(red_gain >> 9), doubled(green2_gain >> 9)) <= 2
    advice: true
    says: Digital gain above 2 shows noise (Recommended Gain Settings)
  - must: "!flash_control.xenon_on || shutter_width >= rows_read && xenon_length * 1024 <= vblank * (columns_read + hblank)"
    advice: true
    active_only: true
    source: sibling  # of the pulse's bits and unit
    says: Xenon lights a frame evenly only with a frame's exposure and a pulse within vertical blanking (Flash STROBE)

  - value: global_start_readout
    max: 0xDB11 - max(global_start_exposure - 78, 0)
    when: "!readout_by_pin"
    says: T2 is 0xDB11 at most, less what T1 adds to the reset's 20000 clocks (The Integration Phase)
  - {value: global_strobe_off, min: global_strobe_on, when: "!strobe_auto_off", says: STROBE cannot fall before it rises (Programming the STROBE Pin)}
  - {value: global_flash_off, min: global_flash_on, says: FLASH cannot fall before it rises (Programming the FLASH Pin)}
  - must: "!readout_by_pin || strobe_auto_off || !global_strobe_on && !global_strobe_off"
    says: When GRST_CTR ends the exposure, STROBE needs strobe_auto_off or times of 0 (Programming the STROBE Pin)
  - must: "!readout_by_pin || !global_flash_on && !global_flash_off"
    says: When GRST_CTR ends the exposure, both FLASH times are 0 (Programming the FLASH Pin)

output:
  width: width
  height: height
  top: leading_rows
  left: leading_columns
  repeat: magnification
  black_level: pedestal / 1023
  bad_frames: 2  # the frame under way, and one that was partly exposed before the change
  silent:
    - {when: reset.soft_reset, says: The sensor is held in reset by reset.soft_reset}
    - {when: reset.standby, says: The sensor is in soft standby}
    - {when: output_disable, says: The outputs are switched off by reset.output_disable}
    - {when: pll_power_down && !pll_bypass, says: The master clock comes from a PLL that is powered down}

simulator:
  assume:  # as an MT9D111 reads after boot
    dark_rows_columns: 0x010F
    flash_control: 0x0608
    extra_reset: 0x8000
    bottom_dark_rows: 0x0007
    row_noise: 0x042A
    black_rows: 0x00FF
    black_level_thresholds: 0x231D
    black_level_control: 0x0080
    pll_m_n: 0x1000
    pll_p: 0x0500
    global_start_exposure: 0x0064
    global_start_readout: 0x0064
    global_strobe_on: 0x0096
    global_strobe_off: 0x00C8
    global_flash_on: 0x0064
    global_flash_off: 0x0078
    # Made up, so that the voltages have something to show.
    offset_gain: 2
    analog_sample_0: 1022
    analog_sample_1: 511
  locked:
    reset.swap_address: pin.standby
    offset_green1: "!manual_offsets"
    offset_blue: "!manual_offsets"
    offset_red: "!manual_offsets"
    offset_green2: "!manual_offsets"
  # STANDBY both powers down and floats the outputs, and a bit turns off each effect.
  silent: pin.reset || pin.standby && !(ignore_standby_pin && drive_pins)
  # The scene fills the default window.
  view_left: max(column_start - 60, 0) / 1600
  view_top: max(row_start - 28, 0) / 1200
  view_width: min(view_columns / 1600, 1)
  view_height: min(view_rows / 1200, 1)
  mirror: mirror_columns
  flip: mirror_rows
  red: relative_exposure * gain_red
  green: relative_exposure * gain_green
  blue: relative_exposure * gain_blue
