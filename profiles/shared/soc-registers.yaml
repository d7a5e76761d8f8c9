# The registers that the MT9M111 and MT9V112 have in common; more are in soc-tuning.yaml.
#
# Neither data sheet has register tables, so an entry is from public drivers unless it says otherwise. None was
# tried on a chip. Each sensor's file adds its own defaults, and amends what is more or less sure for it.

source: driver

registers:
  core:
    0x00: {name: chip_version, access: ro, doc: Identifies the chip}
    0x01: {name: row_start, doc: First row of the window}
    0x02: {name: column_start, doc: First column of the window}
    0x03: {name: window_height, source: datasheet, doc: Rows in the window before skipping and without the border}
    0x04: {name: window_width, source: datasheet, doc: Columns in the window before skipping and without the border}
    0x05: {name: hblank_b, source: datasheet, doc: Horizontal blanking of context B in pixel clocks}
    0x06: {name: vblank_b, source: datasheet, doc: Vertical blanking of context B in rows}
    0x07: {name: hblank_a, source: datasheet, doc: Horizontal blanking of context A in pixel clocks}
    0x08: {name: vblank_a, source: datasheet, doc: Vertical blanking of context A in rows}
    0x09: {name: shutter_width, source: datasheet, doc: Exposure in rows}
    0x0A: {name: row_speed, doc: Speed and phase of the pixel clock; layout unknown}
    0x0B: {name: extra_delay, doc: Added time between frames}
    0x0C: {name: shutter_delay, doc: Trims the exposure by less than a row}
    0x0D:
      name: reset
      source: datasheet
      doc: Resets, standby and output enable; 0x0008 in normal running
      fields:
        0: {name: core_reset, source: driver, resets: [core], doc: Holds the sensor core in reset until cleared}
        1: {name: restart, source: driver, access: unknown, trigger: true, doc: Abandons the present frame}
        2: {name: standby, doc: Puts the sensor core in soft standby}
        3: {name: chip_enable, source: driver, doc: Must stay set for the sensor to run}
        4: {name: output_disable, doc: Lets the outputs float}
        5:
          name: soc_reset
          source: driver
          resets: [pipe, camera]
          doc: Holds the image processor in reset until cleared; keep off pages 1 and 2 meanwhile
        8: {name: show_bad_frames, source: driver, doc: Sends the frames that a change has spoiled}
        9: {name: restart_bad_frames, source: driver, doc: Cuts a spoiled frame short}
        15: {name: hold_changes, source: driver, doc: Keeps new settings pending until cleared}
    0x20:
      name: read_mode_b
      source: datasheet
      doc: Readout of context B, with the bits that serve both contexts
      fields:
        0: {name: mirror_rows, source: driver, doc: Flips top and bottom in both contexts}
        1: {name: mirror_columns, source: driver, doc: Flips left and right in both contexts}
        2: {name: row_skip_2x, source: driver, doc: Reads half of the rows}
        3: {name: column_skip_2x, source: driver, doc: Reads half of the columns}
        8: {name: oversize, source: driver, default: 1, default_source: datasheet, doc: Reads a 4-pixel border}
        9: {name: show_border, source: sibling, default: 1, default_source: datasheet, doc: Sends that border on}
    0x21:
      name: read_mode_a
      doc: Readout of context A
      fields:
        2: {name: row_skip_2x, source: driver, doc: Reads half of the rows}
        3: {name: column_skip_2x, source: driver, doc: Reads half of the columns}
    0x22: {name: dark_rows_columns, source: datasheet, doc: Readout of the optically black rows and columns}
    0x23: {name: flash_control, doc: Drives the STROBE pin; layout mostly unknown}
    0x2B: {name: green1_gain, like: global_gain, doc: Gain of green in the red rows; 0x20 is 1x}
    0x2C: {name: blue_gain, like: global_gain, doc: Gain of blue; 0x20 is 1x}
    0x2D: {name: red_gain, like: global_gain, doc: Gain of red; 0x20 is 1x}
    0x2E: {name: green2_gain, like: global_gain, doc: Gain of green in the blue rows; 0x20 is 1x}
    0x2F:
      name: global_gain
      doc: Sets all four gains; 0x20 is 1x
      also_writes: [green1_gain, blue_gain, red_gain, green2_gain]
      fields:
        "6:0": {name: base_gain, source: sibling, doc: In steps of 1/32}
        "8:7": {name: analog_doublers, source: sibling, doc: Each bit doubles the analog gain}
    0x30: {name: row_noise, doc: Row noise correction; drivers keep it equal to black_subtract}
    0xC8: {name: context_core, source: datasheet, view_of: context_control, shows: 0x800F, doc: R200 as page 0 has it}
    0xF0: {name: page, source: datasheet, doc: "Selects the page: 0 core, 1 colour pipe, 2 camera control"}
    0xF1: {name: low_byte, source: datasheet, doc: Second half of a bytewise access}
    0xFF: {name: chip_version_copy, access: ro, doc: Repeats chip_version on this page only}

  pipe:
    0x05:
      name: aperture_correction
      doc: Sharpening
      fields:
        "2:0":
          name: sharpen_level
          source: driver
          doc: Strength of sharpening
          values: {0: 0%, 1: 25%, 2: 50%, 3: 75%, 4: 100%, 5: 125%, 6: 150%, 7: 200%}
        3: {name: sharpen_auto, source: driver, doc: Lets the sensor vary the strength}
    0x06:
      name: operating_mode
      doc: Switches for the automatic functions
      fields:
        1: {name: awb_enable, doc: Auto white balance}
        "3:2": {name: ae_window_mode, values: {0: whole, 1: centre, 3: weighted}, doc: Where exposure is metered}
        4: {name: ccm_bypass, doc: Skips colour correction}
        7: {name: flicker_detect, doc: Detects mains flicker}
        10: {name: shading_enable, doc: Corrects lens shading}
        13: {name: defect_correction, doc: Corrects defective pixels}
        14: {name: ae_enable, doc: Auto exposure}
        15: {name: manual_wb, doc: Manual white balance; a pulse loads a new matrix}
    0x08:
      name: format_control
      doc: Format bits that serve both contexts
      fields:
        8: {name: bayer_flip_row, doc: Exchanges the rows of the processed Bayer pattern}
        9: {name: bayer_flip_column, doc: Exchanges the columns of the processed Bayer pattern}
    0x25:
      name: saturation_control
      doc: Colour saturation
      fields:
        "2:0":
          name: saturation_rolloff
          doc: The luma from which highlights lose colour
          values: {0: none, 1: from_216, 2: from_208, 3: from_192, 4: from_160, 5: from_96}
        "5:3":
          name: saturation_level
          doc: Overall saturation
          values: {0: 100%, 1: 75%, 2: 50%, 3: 37%, 4: 25%, 5: 150%, 6: grey}
    0x34: {name: luma_offset, doc: Added to the output's luma}
    0x35: {name: luma_clip, doc: Limits of the output's luma; 0xFF00 is the full range}
    0x3A:
      name: output_format_a
      source: datasheet
      doc: Output format of context A
      fields:
        0: {name: swap_cb_cr, source: driver, doc: Exchanges Cb and Cr; in RGB red and blue}
        1: {name: swap_bytes, source: driver, doc: Sends luma first; in RGB the low byte}
        2: {name: average_chroma, source: driver, doc: Averages the chroma of neighbours}
        "5:4": {name: ramp, source: driver, values: {0: "off", 1: column, 2: row, 3: frame}, doc: Test ramp}
        "7:6":
          name: rgb_format
          source: driver
          doc: Packing of RGB
          values: {0: rgb565, 1: rgb555, 2: rgb444x, 3: rgbx444}
        8: {name: rgb, source: driver, doc: RGB instead of YCbCr; Linux sets it for Bayer too}
        9: {name: pixclk_polarity, default: 1, values: {0: falling, 1: rising}, doc: The PIXCLK edge to sample on}
        10: {name: raw_bypass, source: driver, doc: Sends the core's 10 bits as 8+2 without processing or resizing}
        11: {name: bt656_codes, source: driver, doc: Embeds sync codes; inferred from what drivers write}
        14: {name: processed_bayer, source: driver, doc: Sends 8-bit Bayer made from the processed picture}
    0x3B: {name: black_subtract, doc: Black level taken off before processing}
    0x48:
      name: test_pattern_control
      doc: Test pattern generator
      fields:
        "2:0":
          name: pattern
          doc: Replaces the picture; 1 to 6 are known from the MT9M111 only
          values: {0: "off", 1: gradient, 2: flat_1, 3: flat_2, 4: flat_3, 5: flat_4, 6: flat_5, 7: colour_bars}
        7: {name: unity_wb_gains, doc: Forces the white balance gains to 1}
    0x53-0x58:
      name: [gamma_a_1_2, gamma_a_3_4, gamma_a_5_6, gamma_a_7_8, gamma_a_9_10, gamma_a_0]
      doc: Gamma knees of context A, the first in the low byte
    0x80: {name: shading_control, doc: Set-up of lens shading correction}
    0x81-0x89:
      name: [shading_v_red_0, shading_v_red_1_2, shading_v_red_3_4,
             shading_v_green_0, shading_v_green_1_2, shading_v_green_3_4,
             shading_v_blue_0, shading_v_blue_1_2, shading_v_blue_3_4]
      doc: Points of the vertical lens shading curve
    0x8A-0x95:
      name: [shading_h_red_0, shading_h_red_1_2, shading_h_red_3_4, shading_h_red_5,
             shading_h_green_0, shading_h_green_1_2, shading_h_green_3_4, shading_h_green_5,
             shading_h_blue_0, shading_h_blue_1_2, shading_h_blue_3_4, shading_h_blue_5]
      doc: Points of the horizontal lens shading curve
    0x9B: {name: output_format_b, source: datasheet, like: output_format_a, doc: Output format of context B}
    0xA0: {name: zoom_x_b, doc: Width that context B's resizer takes in; counted before skipping}
    0xA1: {name: size_x_b, doc: Output width of context B; at most the resizer's input}
    0xA3: {name: zoom_y_b, doc: Height that context B's resizer takes in; counted before skipping}
    0xA4: {name: size_y_b, doc: Output height of context B; at most the resizer's input}
    0xA7: {name: size_x_a, doc: Output width of context A; at most the resizer's input}
    0xAA: {name: size_y_a, doc: Output height of context A; at most the resizer's input}
    0xAF: {name: zoom_control, doc: Options of the resizer; layout unknown}
    0xB6-0xBB:
      name: [shading_v_red_5_6, shading_v_red_7_8, shading_v_green_5_6, shading_v_green_7_8,
             shading_v_blue_5_6, shading_v_blue_7_8]
      doc: Points of the vertical lens shading curve
    0xBC-0xC4:
      name: [shading_h_red_6_7, shading_h_red_8_9, shading_h_red_10,
             shading_h_green_6_7, shading_h_green_8_9, shading_h_green_10,
             shading_h_blue_6_7, shading_h_blue_8_9, shading_h_blue_10]
      doc: Points of the horizontal lens shading curve
    0xC8: {name: context_pipe, source: datasheet, view_of: context_control, doc: R200 as page 1 has it}
    0xDC-0xE1:
      name: [gamma_b_1_2, gamma_b_3_4, gamma_b_5_6, gamma_b_7_8, gamma_b_9_10, gamma_b_0]
      doc: Gamma knees of context B, the first in the low byte
    0xE2:
      name: effects
      doc: Special effects
      fields:
        "2:0":
          name: effect_mode
          doc: The effect; 5 is known from the MT9V112 only
          values: {0: none, 1: mono, 2: sepia, 3: negative, 4: solarize, 5: solarize_2}
    0xE3: {name: sepia_tint, doc: The two chroma bytes of sepia}

  camera:
    0x02: {name: ccm_base_signs, doc: Signs of the base colour matrix}
    0x03: {name: ccm_scale_1_5, doc: Scale codes of coefficients 1 to 5}
    0x04: {name: ccm_scale_6_9, doc: Scale codes of coefficients 6 to 9}
    0x09-0x11: {name: "ccm_base_#", doc: "Coefficient # of the base colour matrix"}
    0x15: {name: ccm_delta_signs, doc: Signs of the delta colour matrix}
    0x16-0x1E: {name: "ccm_delta_#", doc: "Coefficient # of the delta colour matrix"}
    0x1F: {name: awb_chroma_limits, doc: Chroma that white balance counts}
    0x20: {name: awb_luma_limits, doc: Luma that white balance counts}
    0x22: {name: awb_red_limits, doc: Range of white balance's red gain}
    0x23: {name: awb_blue_limits, doc: Range of white balance's blue gain}
    0x24: {name: awb_matrix_limits, doc: Range of positions between the colour matrices}
    0x28: {name: awb_control, doc: Speed and tuning of white balance}
    0x29: {name: awb_gates, doc: Thresholds that keep white balance steady}
    0x2B: {name: ae_centre_h, doc: Left and right of the centre metering window}
    0x2C: {name: ae_centre_v, doc: Top and bottom of the centre metering window}
    0x2E:
      name: ae_target
      doc: What auto exposure aims for
      fields:
        "7:0": {name: target_luma, doc: The brightness to reach}
        "15:8": {name: tolerance, doc: How far off it may stay}
    0x37:
      name: ae_zone_limits
      doc: Bounds how far auto exposure lowers the frame rate
      fields:
        "9:5": {name: max_zone, values: {4: 30fps, 8: 15fps, 24: 5fps}, doc: 120 divided by the lowest frame rate}
    0x38: {name: ae_zone_range, doc: The zone in which gain takes over from the shutter}
    0x39: {name: ae_line_size_a, doc: Row time that auto exposure assumes in context A; update it with the blanking}
    0x3A: {name: ae_line_size_b, doc: Row time that auto exposure assumes in context B; update it with the blanking}
    0x3B: {name: ae_delay_limit_a, doc: Longest shutter delay in context A}
    0x3C: {name: ae_delay_limit_b, doc: Longest shutter delay in context B}
    0x3D: {name: ae_adc_limits, doc: ADC range that auto exposure may use}
    0x3F: {name: ae_zone_now, access: unknown, live: true, doc: Present zone of auto exposure}
    0x57: {name: flicker_60_rows_a, doc: Rows in 1/30 s in context A}
    0x58: {name: flicker_50_rows_a, doc: Rows in 1/25 s in context A}
    0x59: {name: flicker_60_rows_b, doc: Rows in 1/30 s in context B}
    0x5A: {name: flicker_50_rows_b, doc: Rows in 1/25 s in context B}
    0x5B:
      name: flicker_control
      doc: Choice of mains frequency
      fields:
        0: {name: flicker_manual, doc: Uses flicker_60hz instead of detecting the frequency}
        1: {name: flicker_60hz, values: {0: 50Hz, 1: 60Hz}, doc: The frequency when chosen by hand}
    0x5C: {name: flicker_search_60, doc: Where the detector looks for 60 Hz}
    0x5D: {name: flicker_search_50, doc: Where the detector looks for 50 Hz}
    0x5E: {name: gain_ratio_base, doc: Base ratios of the core's red and blue gains}
    0x5F: {name: gain_ratio_delta, doc: Deltas of the gain ratios}
    0x60: {name: gain_ratio_signs, doc: Signs of the gain ratios' deltas}
    0x61: {name: gain_ratio_now, access: unknown, live: true, doc: Present gain ratios}
    0x64: {name: flicker_tuning, doc: Tuning of the flicker detector}
    0x65: {name: ae_luma_offset, doc: Offset of the luma that auto exposure measures}
    0x82: {name: ae_zone_gain_1, doc: Entry of auto exposure's gain table}
    0x85-0x89: {name: "ae_zone_gain_#", first: 4, doc: Entry of auto exposure's gain table}
    0xC8:
      name: context_control
      source: datasheet
      doc: Picks context A or B for each part of the chip; 0x9F0B switches to B with a restart
      fields:
        0: {name: hblank_use_b, source: driver, doc: Selects hblank_b}
        1: {name: vblank_use_b, source: driver, doc: Selects vblank_b}
        2: {name: led_on, source: driver, doc: Lights the LED flash}
        3: {name: read_mode_use_b, doc: Selects read_mode_b}
        7: {name: xenon_on, source: driver, doc: Arms the xenon flash}
        8: {name: gamma_use_b, source: driver, doc: Selects context B's gamma knees}
        9: {name: format_use_b, source: driver, doc: Selects output_format_b}
        10: {name: resize_use_b, doc: Selects context B's resizing}
        11: {name: context_bit_11, doc: Purpose unknown; the data sheet sets it for B and Linux does not}
        12: {name: defect_use_b, source: driver, doc: Selects context B's defect correction}
        15: {name: restart, access: self-clearing, doc: Starts a new frame; set it with each switch}
    0xCB:
      name: program_advance
      doc: Steps the sequencer
      fields:
        0: {name: advance, access: unknown, trigger: true, doc: Runs the selected program}
    0xCC: {name: program_select, doc: The sequencer's program}
    0xCE: {name: led_config, doc: Settings of the LED flash program; layout unknown}
    0xD2:
      name: default_config
      doc: Settings of the default program
      fields:
        "6:0": {name: contexts, values: {0x00: all_a, 0x7F: all_b}, doc: The contexts that it selects}
