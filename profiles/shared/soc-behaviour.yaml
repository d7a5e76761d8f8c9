# What the MT9M111 and MT9V112 do alike: contexts, timing, formats, output and simulation.
#
# Each sensor's file supplies the values pixel_clock, column_step, row_step, full_width, full_height, home_column,
# home_row, reset_row_cycles and gain_of(), and the names zoom_x, zoom_y, pan_x and pan_y.

contexts:
  register: context_control
  a: 0x0000
  b: 0x1F0B
  ignore: 0x0800  # Linux leaves this bit clear in context B
  restart: context_control.restart
  switched:
    hblank: {a: hblank_a, b: hblank_b, by: context_control.hblank_use_b}
    vblank: {a: vblank_a, b: vblank_b, by: context_control.vblank_use_b}
    read_mode: {a: read_mode_a, b: read_mode_b, by: context_control.read_mode_use_b}
    output_format: {a: output_format_a, b: output_format_b, by: context_control.format_use_b}
    size_x: {a: size_x_a, b: size_x_b, by: context_control.resize_use_b}
    size_y: {a: size_y_a, b: size_y_b, by: context_control.resize_use_b}
    gamma_0: {a: gamma_a_0, b: gamma_b_0, by: context_control.gamma_use_b}
    gamma_1_2: {a: gamma_a_1_2, b: gamma_b_1_2, by: context_control.gamma_use_b}
    gamma_3_4: {a: gamma_a_3_4, b: gamma_b_3_4, by: context_control.gamma_use_b}
    gamma_5_6: {a: gamma_a_5_6, b: gamma_b_5_6, by: context_control.gamma_use_b}
    gamma_7_8: {a: gamma_a_7_8, b: gamma_b_7_8, by: context_control.gamma_use_b}
    gamma_9_10: {a: gamma_a_9_10, b: gamma_b_9_10, by: context_control.gamma_use_b}

values:
  border: "oversize ? 8 : 0"
  shown_border: "show_border ? border : 0"
  read_columns: floor(window_width / column_step)
  read_rows: floor(window_height / row_step)
  row_clocks: read_columns + border + hblank
  frame_rows: read_rows + border + vblank
  in_reset: core_reset || soc_reset
  # Drivers open the limits for the full range. The offset is taken to be in the low byte, as on the MT9V111.
  full_luma: luma_clip == 0xFF00 && (luma_offset & 0xFF) < 16
  knees(narrow, wide): "full_luma ? wide : narrow"
  doubled(bits): (1 + (bits & 1)) * (1 + (bits >> 1 & 1)) * (1 + (bits >> 2 & 1))

  # The order or phase, 0 to 3, of the kind of output that is selected; -1 for the other kinds.
  # The array is GRBG from even rows and columns, and a spare row and column keep the phase when it is mirrored.
  # That is from the MT9M111's data sheet; the MT9V112's does not describe its array.
  raw_phase: "output_format.raw_bypass ? (row_start & 1) * 2 + (column_start & 1) : -1"
  bayer_phase: "output_format.processed_bayer && !output_format.raw_bypass ?
    bayer_flip_row * 2 + bayer_flip_column : -1"
  ycbcr_order: "output_format.raw_bypass || output_format.processed_bayer || output_format.rgb ?
    -1 : output_format.swap_bytes * 2 + output_format.swap_cb_cr"

  # For the simulator alone: the rows that give a share of the reset state's light, and how its loop gets there.
  sim_rows(share): share * 400 * reset_row_cycles * pixel_clock / (row_clocks * clock)
  sim_light(code): shutter_width / sim_rows(1) * gain_of(code)
  sim_effect(mode): "!output_format.raw_bypass && effect_mode == mode"
  sim_code(luma): pick(ceil(log2(clamp(sim_rows(luma / 100) / max(frame_rows, 1), 1, 8))), 0x020, 0x0A0, 0x0C0, 0x1C0)
  sim_step(error): "abs(error - 1) < 0.15 ? 1 : pow(error, 0.25)"

sequences:
  soft_reset:
    doc: Resets the sensor core and the image processor together, keeping the chip enabled.
    source: driver
    steps:
      - reset = 0x0029
      - sleep 1ms
      - reset = 0x0008
      - sleep 1ms

restore:
  - {field: reset.hold_changes, park: 0, back: never}
  - {field: reset.chip_enable, park: 1, back: last}

controls:
  format:
    doc: The pixel format on the port; the phase of raw follows the window's start.
    source: driver
    fields: [output_format.raw_bypass, output_format.processed_bayer, output_format.rgb, output_format.rgb_format,
             output_format.swap_bytes, output_format.swap_cb_cr, bayer_flip_row, bayer_flip_column]
    choices:
      uyvy: {set: [0, 0, 0, 0, 0, 0, ~, ~], when: ycbcr_order == 0}
      vyuy: {set: [0, 0, 0, 0, 0, 1, ~, ~], when: ycbcr_order == 1}
      yuyv: {set: [0, 0, 0, 0, 1, 0, ~, ~], when: ycbcr_order == 2}
      yvyu: {set: [0, 0, 0, 0, 1, 1, ~, ~], when: ycbcr_order == 3}
      rgb565: [0, 0, 1, 0, 0, 0, ~, ~]
      bgr565: [0, 0, 1, 0, 0, 1, ~, ~]
      rgb565-le: [0, 0, 1, 0, 1, 0, ~, ~]
      bgr565-le: [0, 0, 1, 0, 1, 1, ~, ~]
      rgb555: [0, 0, 1, 1, 0, 0, ~, ~]
      bgr555: [0, 0, 1, 1, 0, 1, ~, ~]
      rgb555-le: [0, 0, 1, 1, 1, 0, ~, ~]
      bgr555-le: [0, 0, 1, 1, 1, 1, ~, ~]
      rgb444x: [0, 0, 1, 2, 0, 0, ~, ~]
      bgr444x: [0, 0, 1, 2, 0, 1, ~, ~]
      rgb444x-le: [0, 0, 1, 2, 1, 0, ~, ~]
      bgr444x-le: [0, 0, 1, 2, 1, 1, ~, ~]
      rgbx444: [0, 0, 1, 3, 0, 0, ~, ~]
      bgrx444: [0, 0, 1, 3, 0, 1, ~, ~]
      rgbx444-le: [0, 0, 1, 3, 1, 0, ~, ~]
      bgrx444-le: [0, 0, 1, 3, 1, 1, ~, ~]
      grbg8: {set: [0, 1, 1, 0, 0, 0, 0, 0], when: bayer_phase == 0}
      rggb8: {set: [0, 1, 1, 0, 0, 0, 0, 1], when: bayer_phase == 1}
      bggr8: {set: [0, 1, 1, 0, 0, 0, 1, 0], when: bayer_phase == 2}
      gbrg8: {set: [0, 1, 1, 0, 0, 0, 1, 1], when: bayer_phase == 3}
      bayer: {set: [0, 1, 1, 0, 0, 0, ~, ~], alias: true}
      grbg8+2: {set: [1, 0, 1, 0, 0, 0, ~, ~], when: raw_phase == 0}
      rggb8+2: {set: [1, 0, 1, 0, 0, 0, ~, ~], when: raw_phase == 1}
      bggr8+2: {set: [1, 0, 1, 0, 0, 0, ~, ~], when: raw_phase == 2}
      gbrg8+2: {set: [1, 0, 1, 0, 0, 0, ~, ~], when: raw_phase == 3}
      raw: {set: [1, 0, 1, 0, 0, 0, ~, ~], alias: true}
  width:
    doc: Pixels in each row that the port sends.
    source: driver
    get: "output_format.raw_bypass ? read_columns + shown_border : size_x"
  height:
    doc: Rows in each frame that the port sends.
    source: driver
    get: "output_format.raw_bypass ? read_rows + shown_border : size_y"
  row_time: {unit: s, source: datasheet, get: row_clocks / pixel_clock, doc: Time from one row of the core to the next.}
  frame_time:
    doc: Time from one frame to the next; a longer shutter width is taken to stretch it, as it does on related chips.
    source: datasheet
    unit: s
    get: max(frame_rows, shutter_width) * row_time

output:
  width: width
  height: height
  full_range: full_luma
  processed: "!output_format.raw_bypass"
  # Related cores add the low 10 bits of row_noise to every pixel.
  black_level: "output_format.raw_bypass ? (row_noise & 0x3FF) / 1023 : 0"
  codes: output_format.bt656_codes
  # Neither data sheet gives these counts, so they are margins.
  bad_frames: "show_bad_frames ? 2 : 1"
  settle_frames: "ae_enable ? 4 : 0"
  silent:
    - {when: in_reset, says: The sensor is held in reset (reset.core_reset or reset.soc_reset is 1)}
    - {when: reset.standby, says: The sensor core is in soft standby (reset.standby is 1)}
    - {when: "!chip_enable", says: The sensor is not enabled (reset.chip_enable is 0)}
    - {when: output_disable, says: The outputs are switched off (reset.output_disable is 1)}

simulator:
  assume:
    # What drivers write
    row_start: 12
    reset: 0x0008
    green1_gain: 0x20
    blue_gain: 0x20
    red_gain: 0x20
    green2_gain: 0x20
    global_gain: 0x20
    effects: 0x7000
    sepia_tint: 0xB023
    # Chosen: the loops run, and the exposure fits the shortest default frame
    ae_enable: 1
    awb_enable: 1
    shutter_width: 400
    max_zone: 8
    # The defaults of the MT9V111, and for the black level of the MT9D111
    luma_offset: 0x0010
    luma_clip: 0xF010
    ae_target: 0x1064
    gamma_a_1_2: 7700
    gamma_a_3_4: 17709
    gamma_a_5_6: 34409
    gamma_a_7_8: 47008
    gamma_a_9_10: 57548
    gamma_b_1_2: 7700
    gamma_b_3_4: 17709
    gamma_b_5_6: 34409
    gamma_b_7_8: 47008
    gamma_b_9_10: 57548
    row_noise: 0x042A
    black_subtract: 0x042A
    # The defaults in the MT9V112's preliminary data sheet, on which the fingerprint of page 2 rests
    ae_window_h: 0x8000
    ae_window_v: 0x8008
    ae_centre_h: 0x6020
    ae_centre_v: 0x6020
    ae_speed_a: 0xDF20
    ae_speed_b: 0xDF20
    flicker_control: 0x0002
    ae_digital_gain_limits: 0x4010
  view_left: "(column_start - home_column + (output_format.raw_bypass ? 0 : view_x)) / full_width"
  view_top: "(row_start - home_row + (output_format.raw_bypass ? 0 : view_y)) / full_height"
  view_width: "(output_format.raw_bypass ? window_width : min(zoom_x, window_width)) / full_width"
  view_height: "(output_format.raw_bypass ? window_height : min(zoom_y, window_height)) / full_height"
  mirror: mirror_columns
  flip: mirror_rows
  red: "sim_light(red_gain) * (sim_effect(2) ? 1.5 : 1)"
  green: sim_light(green1_gain)
  blue: "sim_light(blue_gain) * (sim_effect(2) ? 0.3 : 1)"
  saturation: "output_format.raw_bypass ? 1 : sim_effect(1) ? 0 : sim_effect(2) ? 0.3 : saturation / 100"
  negative: sim_effect(3)
  bars: pattern == 7
  ramp: "pattern == 1 ? 1 : output_format.ramp"
  flat: "pattern >= 2 && pattern <= 6 ? (pattern - 1) / 6 : 0"
  each_frame:
    - if: ae_enable && row_clocks > 0
      then:
        - shutter_width = clamp(sim_rows(target_luma / 100) / gain_of(sim_code(target_luma)) *
          sim_step(max(sim_light(green1_gain), 0.001) * 100 / max(target_luma, 1)), 1, 0xFFFF)
        - if: green1_gain != sim_code(target_luma)
          then: [green1_gain = sim_code(target_luma), green2_gain = green1_gain, red_gain = green1_gain,
                 blue_gain = green1_gain]
    - {if: awb_enable, then: [red_gain = green1_gain, blue_gain = green1_gain]}
    - frame_counter = (frame_counter + 1) & 0xFFFF
