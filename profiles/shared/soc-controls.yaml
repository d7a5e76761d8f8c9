# The controls, rules and presets that the MT9M111 and MT9V112 share, in the order of solving.
#
# Each sensor's file supplies the values least_hblank, least_vblank, home_column and home_row, and the sequence
# unzoom.

source: driver

values:
  # The widest zoom window that has the shape of the output
  widest_view: min(window_width, round(window_height * size_x / max(size_y, 1)))
  square_view_rows: min(window_height, max(size_y * row_step, round(zoom_x * size_y / max(size_x, 1))))
  centred_x: floor((window_width - zoom_x) / 2)
  centred_y: floor((window_height - zoom_y) / 2)
  view_x: pan_x.offset + pan_x.centred * centred_x
  view_y: pan_y.offset + pan_y.centred * centred_y
  most_width: 2 * floor(min(zoom_x, window_width) / column_step / 2)
  most_height: floor(min(zoom_y, window_height) / row_step)
  size_fits: size_x <= min(zoom_x, window_width) / column_step && size_y <= most_height
  stretched: abs(zoom_x * size_y - zoom_y * size_x) > 0.02 * zoom_y * size_x + size_x + size_y
  rows_in(rate): min(round(1 / rate / row_time), 0xFFFF)

sequences:
  fit_sizes:
    doc: Shrinks each context's output to what its resizer takes in.
    steps:
      - if: "!in_a(size_fits)"
        then:
          - size_x_a = min(size_x_a, in_a(most_width))
          - size_y_a = min(size_y_a, in_a(most_height))
          - note context A's size is now {size_x_a}x{size_y_a}, as the resizer cannot enlarge
      - if: "!in_b(size_fits)"
        then:
          - size_x_b = min(size_x_b, in_b(most_width))
          - size_y_b = min(size_y_b, in_b(most_height))
          - note context B's size is now {size_x_b}x{size_y_b}, as the resizer cannot enlarge
  centre_view:
    doc: Centres the zoom window, which on the MT9V112 is also the other context's.
    steps:
      - pan_x = centred_x
      - pan_y = centred_y
      - run fit_sizes
      - if: in_a(stretched) || in_b(stretched)
        then: [note the other context's pixels are not square until its size is set]
  retime:
    doc: Gives flicker avoidance the present row times.
    steps:
      - if: abs(flicker_60_rows_a - in_a(rows_in(30))) > 1 || abs(flicker_60_rows_b - in_b(rows_in(30))) > 1
        then:
          - flicker_60_rows_a = in_a(rows_in(30))
          - flicker_50_rows_a = in_a(rows_in(25))
          - flicker_60_rows_b = in_b(rows_in(30))
          - flicker_50_rows_b = in_b(rows_in(25))
          - note a row now takes {row_time in s}, and exposure scales with it; ae_line_size_*, ae_delay_limit_* and
            flicker_search_* depend on it too but are left alone, as their units are unknown

controls:
  window:
    doc: The part of the array that both contexts read; it undoes their zoom and shrinks sizes that no longer fit.
    pattern: "#x#+#+#"
    exact: true
    parts:
      - {get: window_width, full: full_width, solve: [{window_width: 8..full_width by 2}]}
      - {get: window_height, full: full_height, solve: [{window_height: 8..full_height by 2}]}
      - get: column_start - home_column
        full: 0
        default: 2 * floor((full_width - wanted) / 4)
        solve: [{column_start: home_column..home_column + full_width - window_width}]
      - get: row_start - home_row
        full: 0
        default: 2 * floor((full_height - wanted2) / 4)
        solve: [{row_start: home_row..home_row + full_height - window_height}]
    after: [run fit_sizes, run unzoom, run retime]
  size:
    doc: The picture's size, cropped evenly to keep pixels square; raw output is not resized.
    pattern: "#x#"
    exact: true
    shorthands: {qqvga: 160x120, qcif: 176x144, qvga: 320x240, cif: 352x288, vga: 640x480, qsxga: 640x512,
                 svga: 800x600, xga: 1024x768, sxga: 1280x1024}
    parts:
      - get: width
        aim: size_x
        full: 2 * floor(read_columns / 2)
        solve: [{size_x: 2..read_columns by 2}]
      - {get: height, aim: size_y, full: read_rows, solve: [{size_y: 2..read_rows}]}
    after:
      - zoom_x = max(size_x * column_step, min(widest_view, max(size_x * row_step, round(widest_view / zoom))))
      - zoom_y = square_view_rows
      - run centre_view
  zoom:
    doc: Magnifies the centre, as far as the size leaves pixels to spare; unverified.
    get: min(window_width / max(zoom_x, 1), window_height / max(zoom_y, 1))
    solve: [{zoom_x: size_x * column_step..widest_view}]
    with: [zoom_y = square_view_rows]
    after: [run centre_view]
  pan:
    doc: The zoomed view's offset from the window's top left, in sensor pixels; unverified.
    pattern: "#,#"
    exact: true
    parts:
      - {get: view_x, solve: [{pan_x: 0..window_width - zoom_x}]}
      - {get: view_y, solve: [{pan_y: 0..window_height - zoom_y}]}
  mirror:
    doc: Exchanges left and right in both contexts; unverified.
    fields: [mirror_columns]
    choices: &switch {"off": [0], "on": [1]}
  flip: {doc: Exchanges top and bottom in both contexts; unverified., fields: [mirror_rows], choices: *switch}
  fps:
    doc: Frames a second, by vertical blanking; by horizontal blanking too where that is not enough.
    source: datasheet
    unit: fps
    get: 1 / frame_time
    aim: pixel_clock / (row_clocks * frame_rows)
    # No source gives the registers' widths, so the upper ends are cautious.
    solve:
      - {vblank: least_vblank..16383}
      - {hblank: "least_hblank..min(hblank, 1023)", vblank: least_vblank..16383}
    after:
      - run retime
      - if: "!ae_enable && shutter_width > frame_rows"
        then: ["note until shortened, the exposure of {exposure in s} holds the rate at {1 / frame_time in fps} fps"]
      - if: ae_enable && max_zone * wanted > 121
        then: ["note while auto_exposure is on, dim light may hold the rate as low as {min_fps in fps} fps (min_fps)"]
  auto_exposure:
    doc: The loop that sets exposure and gain; unverified.
    fields: [ae_enable]
    owns: [shutter_width, shutter_delay, green1_gain, blue_gain, red_gain, green2_gain, global_gain, ae_digital_gain]
    choices: *switch
  auto_white_balance:
    doc: The loop that sets red and blue against green; unverified.
    fields: [awb_enable]
    owns: [blue_gain, red_gain]
    choices: *switch
  exposure:
    doc: Exposure time in whole rows, for both contexts; shutter_delay is not counted.
    source: datasheet
    unit: s
    get: shutter_width * row_time
    solve: [{shutter_width: 1..16383}]
    after:
      - {if: shutter_width > frame_rows, then: ["note this exposure holds the rate at {1 / frame_time in fps} fps"]}
  gain:
    doc: The core's analog gain, set for all colours in the codes that related chips recommend; unverified.
    source: sibling
    get: gain_of(green1_gain)
    solve: [{global_gain: &codes "0x020..0x03F, 0x0A0..0x0FF, 0x1C0..0x1FF"}]
  gain_red: {doc: Gain of red; unverified., source: sibling, get: gain_of(red_gain), solve: [{red_gain: *codes}]}
  gain_green:
    doc: Gain of both greens; unverified.
    source: sibling
    get: gain_of(green1_gain)
    solve: [{green1_gain: *codes}]
    with: [green2_gain = green1_gain]
  gain_blue: {doc: Gain of blue; unverified., source: sibling, get: gain_of(blue_gain), solve: [{blue_gain: *codes}]}
  exposure_target:
    doc: The luma that auto exposure aims for; unverified.
    get: target_luma
    solve: [{target_luma: 0..255}]
  backlight:
    doc: Meters the whole picture (off), its centre, or both; unverified.
    fields: [ae_window_mode]
    choices: {"off": [0], centre: [1], weighted: [3]}
  min_fps:
    doc: How far auto exposure may lower the frame rate; unverified.
    unit: fps
    get: 120 / max(max_zone, 1)
    solve: [{max_zone: 4..24}]
  flicker:
    doc: The mains frequency that auto exposure avoids; off only stops detection, and all is unverified.
    fields: [flicker_detect, flicker_manual, flicker_60hz]
    choices: {"off": [0, 0, ~], auto: [1, 0, ~], 50: [~, 1, 0], 60: [~, 1, 1]}
  test_pattern:
    doc: Replaces the picture; ramps belong to one context, and all is unverified.
    fields: [pattern, output_format.ramp]
    choices: {"off": [0, 0], bars: [7, 0], column_ramp: [0, 1], row_ramp: [0, 2], frame_ramp: [0, 3], gradient: [1, 0],
              flat_1: [2, 0], flat_2: [3, 0], flat_3: [4, 0], flat_4: [5, 0], flat_5: [6, 0]}
  flash:
    doc: Lights an LED or arms a xenon tube on STROBE; unverified.
    fields: [context_control.led_on, context_control.xenon_on]
    choices: {"off": [0, 0], led: [1, 0], xenon: [0, 1]}
  outputs:
    doc: Whether the port is driven; off lets it float.
    source: datasheet
    fields: [output_disable]
    choices: {"off": [1], "on": [0]}
  pixclk_edge:
    doc: The edge of PIXCLK to sample on.
    source: datasheet
    fields: [output_format.pixclk_polarity]
    choices: {rising: [1], falling: [0]}
  sync_codes: {doc: Embeds BT.656 codes; unverified., fields: [output_format.bt656_codes], choices: *switch}
  range:
    doc: Whether luma runs from 16 or from 0, in both contexts; unverified.
    source: sibling
    fields: [luma_offset, luma_clip]
    choices:
      limited: {set: [0x0010, 0xF010], when: "!full_luma"}
      full: {set: [0x0000, 0xFF00], when: full_luma}
    after:
      - if: (gamma_9_10 >> 8 > 240) != full_luma
        then: ["note the gamma curve sets white, so each context needs gamma set for this range"]
  gamma:
    doc: The MT9V111's curves (its Tables 18 and 19) for the present range; unverified.
    source: sibling
    fields: [gamma_0, gamma_1_2, gamma_3_4, gamma_5_6, gamma_7_8, gamma_9_10]
    choices:
      0.45: [0, "knees(12836, 14377)", "knees(23876, 26957)", "knees(39039, 44432)", "knees(49326, 56005)",
             "knees(57552, 65260)"]
      0.5: [0, "knees(10781, 12321)", "knees(21563, 24643)", "knees(37495, 42631)", "knees(48553, 54976)",
            "knees(57551, 65259)"]
      0.55: [0, "knees(8984, 10267)", "knees(19508, 22331)", "knees(35952, 40831)", "knees(47780, 54202)",
             "knees(57549, 65257)"]
      0.6: [0, "knees(7700, 8726)", "knees(17709, 20276)", "knees(34409, 39031)", "knees(47008, 53173)",
            "knees(57548, 65255)"]
      0.7: [0, "knees(5389, 6159)", "knees(14627, 16680)", "knees(31581, 35945)", "knees(45207, 51371)",
            "knees(57545, 65252)"]
      1.0: [0, "knees(2052, 2308)", "knees(8208, 9234)", "knees(24640, 27720)", "knees(41088, 46481)",
            "knees(57536, 65241)"]
  saturation:
    doc: Strength of colour; unverified.
    unit: "%"
    get: pick(saturation_level, 100, 75, 50, 37, 25, 150, 0, 100)
    solve: [{saturation_level: 0..6}]
  sharpening:
    doc: Strength of aperture correction; unverified.
    unit: "%"
    get: "sharpen_level == 7 ? 200 : sharpen_level * 25"
    solve: [{sharpen_level: 0..7}]
  effect:
    doc: A special effect; unverified.
    fields: [effect_mode]
    choices: {none: [0], mono: [1], sepia: [2], negative: [3], solarize: [4], solarize_2: [5]}
  monochrome:
    doc: The effect mono; unverified.
    fields: [effect_mode]
    choices: {"on": [1], "off": {set: ["effect_mode == 1 ? 0 : effect_mode"], when: effect_mode != 1}}
  lens_shading: {doc: Applies the shading curves; unverified., fields: [shading_enable], choices: *switch}
  defect_correction: {doc: Hides bad pixels; unverified., fields: [operating_mode.defect_correction], choices: *switch}

rules:
  - {value: clock, min: 2MHz, unit: Hz, source: datasheet, says: CLKIN is at least 2 MHz (I/O Parameters)}
  - {value: size_x * column_step, max: zoom_x, when: &resized "!output_format.raw_bypass",
     says: The resizer cannot enlarge the width that is left after zoom and skipping}
  - {value: size_y * row_step, max: zoom_y, when: *resized,
     says: The resizer cannot enlarge the height that is left after zoom and skipping}
  - {value: view_x + zoom_x, max: window_width, when: *resized, advice: true,
     says: The zoom window should lie within the window's columns}
  - {value: view_y + zoom_y, max: window_height, when: *resized, advice: true,
     says: The zoom window should lie within the window's rows}
  - {value: saturation_level, max: 6, advice: true, says: No source defines saturation code 7}
  - must: abs(in_a(row_time) / in_b(row_time) - 1) < 0.002
    advice: true
    source: datasheet
    says: "Exposure jumps on a context switch, as a row takes {in_a(row_time) in s} in A and {in_b(row_time) in s} in B"

presets:
  sequencer_preview:
    doc: Has the sequencer's default program select context A; unverified.
    steps: [default_config.contexts = 0x00, program_select = 4, advance = 1]
  sequencer_snapshot:
    doc: Has the sequencer's default program select context B; unverified.
    steps: [default_config.contexts = 0x7F, program_select = 4, advance = 1]
  sequencer_flash_snapshot:
    doc: Starts the LED snapshot program with led_config as it is; unverified, and known from the MT9M111 only.
    source: sibling
    steps: [program_select = 1, advance = 1]
  sequencer_video:
    doc: Starts the video clip program with video_config as it is; unverified, and known from the MT9V112 only.
    source: sibling
    steps: [program_select = 3, advance = 1]
