# MT9V111: a VGA sensor core behind an image flow processor (IFP). The format is imagerctl-profile(5).
#
# Sources: the data sheet, revision G. Registers are from its Tables 6 to 9 and Appendix B, timing from its
# Appendix A. Registers that the sheet only numbers keep its numbers; the others are named as on the MT9M111.
# Where the sheet contradicts itself, the register's doc says so. Nothing here has been tried on a chip.

format: 1
name: mt9v111
bus:
  addresses: [0x5C, 0x48]
  page_register: 0x01
  pages: {1: ifp, 4: core}
  low_byte_register: 0x7F
identity:
  title: MT9V111 VGA system-on-chip sensor
  version: {page: core, address: 0x36, value: 0x823A}
  fingerprints:
    # Measuring windows and loop settings, which a new colour matrix or format leaves alone. The marks all
    # differ and none is 0, so a chip that repeats one or two words cannot pass. The second run is for a sensor
    # whose windows were retuned as well.
    ifp:
      need: 4
      marks: {0x25: [0x4514, 0x4524], 0x26: 0xFF03, 0x27: 0xFF10, 0x28: 0x6800, 0x29: ~, 0x2A: 0x0080,
              0x2B: 0x7828, 0x2C: 0xB43C, 0x2D: 0xE0A0, 0x2E: 0x1064, 0x2F: 0x0044,
              0x40: 0x1E10, 0x41: 0x1417, 0x42: 0x6610, 0x43: 0x6D6A, 0x44: 0x7170, 0x45: 0x7473}
  pins:  # The sheet asks for a few clocks at most.
    reset: {active: low, after_assert: 1ms, after_release: 1ms}
    standby: {active: high, after_assert: 1ms, after_release: 1ms}
    oe: {active: low}

doc: A 640x480 camera on a chip, with an 8-bit port for YCbCr, RGB or raw Bayer.
source: datasheet
clock: 12MHz
include: [shared/relatives.yaml]

registers:
  ifp:
    0x00: {reserved: true, access: unknown}
    0x01: {name: page, bits: "7:0", default: 1, doc: "Chooses the registers: 1 for the IFP, 4 for the core"}
    0x02-0x04: {name: color_correction_#, default: [0x006E, 0x2923, 0x0524], doc: "Colour matrix word #"}
    0x05:
      name: aperture_correction
      bits: "3:0"
      default: 0x000B
      doc: Sharpening
      fields:
        "2:0":
          name: sharpen_level
          doc: Strength of the sharpening
          values: {0: none, 1: 25%, 2: 50%, 3: 75%, 4: 100%, 5: 125%, 6: 150%, 7: 200%}
        3: {name: sharpen_auto, doc: Sharpen less in dim light}
    0x06:
      name: operating_mode
      default: 0x700E
      doc: Switches for the automatic loops and the processing stages
      fields:
        0: {reserved: true}
        1: {name: awb_enable, doc: Auto white balance runs; 0 holds it where it is}
        "3:2":
          name: ae_window_mode
          doc: Back light compensation, by the window that is metered; weighted counts the centre twice
          values: {0: large, 1: centre, 2: weighted_too, 3: weighted}
        4: {name: ccm_bypass, doc: Skip the colour matrix}
        "6:5": {reserved: true}
        7: {name: bt656_codes, doc: Embed sync codes in the data}
        "11:10": {reserved: true}
        12: {name: aperture_knee, doc: Knee in the sharpening curve; it can draw contours in RGB565}
        13: {name: defect_correction, doc: Hide bad pixels}
        14: {name: ae_enable, doc: Auto exposure runs}
        15: {reserved: true}
    0x07:
      name: ifp_reset
      default: 0x0000
      doc: Soft reset of the image processor
      fields:
        0: {name: soc_reset, resets: [ifp], doc: Write 1 and then 0 to restore the IFP's defaults}
    0x08:
      name: format_control
      default: 0xC800
      doc: Output format; bits 15 and 14 are set at reset but not described
      fields:
        0: {name: cfa_column_phase, doc: Expect the Bayer pattern one column over; goes with mirror_columns}
        1: {name: cfa_row_phase, doc: Expect the Bayer pattern one row over; goes with mirror_rows}
        2: {name: disable_cr, doc: "Cr is held at 128, or red at 0"}
        3: {name: disable_y, doc: "Y is held at 128, or green at 0"}
        4: {name: disable_cb, doc: "Cb is held at 128, or blue at 0"}
        5: {name: monochrome, doc: Grey output}
        7: {name: raw_bypass, doc: Skip all processing and send 10-bit Bayer as 8+2}
        8: {name: shading_enable, doc: Correct lens shading}
        9: {name: pixclk_polarity, doc: Invert PIXCLK}
        10: {reserved: true}
        11: {name: flicker_enable, doc: Avoid mains flicker as flicker_control says}
        12: {name: rgb, doc: Send RGB instead of YCbCr; takes effect between frames}
    0x09-0x11:
      name: color_correction_#
      first: 4
      default: [0x0092, 0x0016, 0x0008, 0x00AB, 0x0093, 0x0058, 0x004D, 0x00A9, 0x00A0]
      doc: "Colour matrix word #"
    0x12-0x14: {name: white_balance_#, access: ro, doc: "White balance word #"}
    0x15-0x1E:
      name: color_correction_#
      first: 13
      default: [0x0175, 0x0016, 0x0043, 0x000C, 0x0000, 0x0015, 0x001F, 0x0016, 0x0098, 0x004C]
      doc: "Colour matrix word #"
    0x1F-0x20: {name: white_balance_#, first: 4, default: [0x00A0, 0xC814], doc: "White balance word #"}
    0x21:
      name: awb_tint
      default: 0x0000
      doc: Tints the picture while auto white balance runs
      fields:
        "7:0": {name: tint_blue, doc: Added to the blue gain}
        "15:8": {name: tint_red, doc: Added to the red gain}
    0x22-0x23: {name: white_balance_#, first: 6, default: 0xD960, doc: "White balance word #"}
    0x24:
      name: awb_matrix_limits
      default: 0x7F00
      doc: How far auto white balance may go (white balance word 8)
      fields:
        "6:0": {name: awb_lower_limit, doc: Low end of the range}
        "14:8": {name: awb_upper_limit, doc: High end of the range}
    0x25:
      name: saturation_control
      bits: "14:0"
      default: 0x4514
      doc: Saturation and white balance speed; the default is Table 6's, where Table 7 has 0x4524
      fields:
        "2:0": {name: awb_delay, doc: Wait before white balance reacts; 0 is the shortest}
        "6:3": {name: awb_speed, doc: Pace of white balance; 0 is the fastest}
        "10:8": {reserved: true}
        "13:11":
          name: saturation_level
          doc: Strength of the colours
          values: {0: 100%, 1: 75%, 2: 50%, 3: 37.5%, 4: 25%, 5: 150%, 6: grey}
        14: {name: saturation_auto, doc: Weaken the colours further in dim light}
    0x26:
      name: ae_window_h
      default: 0xFF03
      doc: Sides of the large metering window
      fields:
        "7:0": {name: left, doc: Column divided by 4}
        "15:8": {name: right, doc: Column divided by 4}
    0x27:
      name: ae_window_v
      default: 0xFF10
      doc: Ends of the large metering window; the sheet labels them the other way round from ae_centre_v
      fields:
        "7:0": {name: bottom, doc: Row divided by 2}
        "15:8": {name: top, doc: Row divided by 2}
    0x28-0x2A: {name: white_balance_#, first: 9, default: [0x6800, 0x8D73, 0x0080], doc: "White balance word #"}
    0x2B: {name: ae_centre_h, like: ae_window_h, default: 0x7828, doc: Sides of the centre metering window}
    0x2C:
      name: ae_centre_v
      default: 0xB43C
      doc: Ends of the centre metering window
      fields:
        "7:0": {name: top, doc: Row divided by 2}
        "15:8": {name: bottom, doc: Row divided by 2}
    0x2D:
      name: awb_window
      default: 0xE0A0
      doc: The area that white balance measures
      fields:
        "3:0": {name: left, doc: Column divided by 64}
        "7:4": {name: right, doc: Column divided by 64}
        "11:8": {name: top, doc: Row divided by 32}
        "15:12": {name: bottom, doc: Row divided by 32}
    0x2E:
      name: ae_target
      default: 0x1064
      doc: What auto exposure aims for
      fields:
        "7:0": {name: target_luma, doc: Wanted brightness}
        "15:8": {name: tolerance, doc: Error that is left uncorrected}
    0x2F:
      name: ae_speed
      bits: "7:0"
      default: 0x0044
      doc: How quickly auto exposure moves; the defaults of Table 7's fields add up to 4, not to its 68
      fields:
        "2:0": {name: ae_delay, doc: Wait before it reacts; 0 is the shortest}
        "5:3": {name: ae_pace, doc: 0 is the fastest}
        "7:6":
          name: ae_step
          doc: Size of its steps; in a pair, downwards comes first
          values: {0: medium_slow, 1: medium, 2: fast, 3: fast_medium}
    0x30-0x32: {name: white_balance_#, first: 12, access: ro, doc: "White balance word #"}
    0x33: {name: auto_exposure_1, default: 0x146E, doc: Auto exposure word 1}
    0x34:
      name: luma_offset
      default: 0x0010
      doc: Brightness added at the output; 0 for full-range YUV
      fields:
        "7:0": {name: y_offset, doc: Added to Y}
        "15:8": {name: rgb_offset, doc: Added to each colour in RGB}
    0x35:
      name: luma_clip
      default: 0xF010
      doc: Limits of the YCbCr output; 0xFF01 for full-range YUV
      fields:
        "7:0": {name: luma_min, doc: Darkest code sent}
        "15:8": {name: luma_max, doc: Brightest code sent}
    0x36: {name: auto_exposure_2, default: 0x7810, doc: Auto exposure word 2}
    0x37:
      name: ae_zone_limits
      default: 0x0300
      doc: How far auto exposure may slow the frames; Table 6 lists it as white balance word 15
      fields:
        "9:5": {name: max_zone, doc: "Lowest frame rate: 4 is 30 fps, 8 is 15, 16 is 7.5 and 24 is 5"}
    0x38-0x39: {name: auto_exposure_#, first: 3, default: [0x0478, 0x02A8], doc: "Auto exposure word #"}
    0x3A:
      name: output_format
      bits: "7:0"
      default: 0x0000
      doc: Byte order, RGB packing and test ramps
      fields:
        0: {name: swap_cb_cr, doc: "Exchange Cb and Cr, or red and blue; takes effect between frames"}
        1: {name: swap_bytes, doc: Exchange the two bytes of each pixel; takes effect between frames}
        2: {name: average_chroma, doc: Take chroma from both pixels of a pair}
        "4:3": {name: ramp, values: {0: "off", 1: column, 2: row, 3: frame}, doc: Send a test ramp}
        5: {name: shift_up_3, doc: Multiply the output by 8 so that a ramp shows on a shallow display}
        "7:6":
          name: rgb_format
          doc: RGB packing; RGB555's second byte starts G5 G4 G3, where Table 4 misprints G4 G3 G2
          values: {0: rgb565, 1: rgb555, 2: rgb444x, 3: rgbx444}
    0x3B-0x3C: {name: black_level_#, default: [0x042A, 0x0400], doc: "Black level word #"}
    0x3D: {name: auto_exposure_5, default: 0x11DA, doc: Auto exposure word 5}
    0x3E: {name: white_balance_16, default: 0x0CFF, doc: White balance word 16}
    0x3F-0x46:
      name: auto_exposure_#
      first: 6
      default: [0x0000, 0x1E10, 0x1417, 0x6610, 0x6D6A, 0x7170, 0x7473, 0x0000]
      doc: "Auto exposure word #"
    0x47: {name: defect_correction_1, default: 0x0018, doc: Tuning of defect correction}
    0x48:
      name: test_pattern_control
      bits: "7:0"
      default: 0x0000
      doc: Colour bars at the input of the image processor
      fields:
        "2:0": {name: pattern, doc: 0 is off; the other values give the bars and set their brightness}
        7: {name: unity_wb_gains, doc: Hold the digital white balance gains at 1}
    0x4A-0x4B: {reserved: true, access: ro}
    0x4C-0x4D: {name: auto_exposure_#, first: 14, access: ro, doc: "Auto exposure word #"}
    0x4E: {reserved: true, default: 0x0010}
    0x4F: {reserved: true, access: ro}
    0x52: {reserved: true, access: ro}
    0x53: {name: gamma_1, default: 0x1E14, doc: Gamma curve word 1}
    0x54: {name: gamma_2, default: 0x462E, doc: Gamma curve word 2; Table 18 has 0x452D as the default}
    0x55: {name: gamma_3, default: 0x876A, doc: Gamma curve word 3; Table 18 has 0x8669 as the default}
    0x56-0x58: {name: gamma_#, first: 4, default: [0xB7A0, 0xE0CC, 0x0000], doc: "Gamma curve word #"}
    0x59-0x5A: {name: auto_exposure_#, first: 16, default: [0x00F8, 0x012A], doc: "Auto exposure word #"}
    0x5B:
      name: flicker_control
      bits: "2:0"
      default: 0x0002
      doc: Which mains frequency to avoid
      fields:
        0: {name: flicker_manual, doc: Take flicker_60hz instead of detecting the frequency}
        1: {name: flicker_60hz, doc: 1 for 60 Hz and 0 for 50 Hz}
    0x5C-0x5D: {reserved: true, default: [0x110E, 0x1411]}
    0x5E-0x60: {name: color_correction_#, first: 23, default: [0x683C, 0x3008, 0x0002], doc: "Colour matrix word #"}
    0x61: {reserved: true, access: ro}
    0x62:
      name: ae_digital_gain
      default: 0x1010
      doc: Digital gains now in use; writable only while auto exposure is off
      fields:
        "7:0": {name: before_shading, doc: Gain ahead of lens shading correction; 16 is unity}
        "15:8": {name: within_shading, doc: Gain applied with lens shading correction; 16 is unity}
    0x63: {reserved: true, access: ro}
    0x64: {reserved: true, default: 0x157B}
    0x66: {reserved: true, access: ro}
    0x67:
      name: ae_digital_gain_limits
      like: ae_digital_gain
      default: 0x4010
      doc: Most digital gain that auto exposure may use; it exhausts the low byte first
    0x68: {reserved: true, default: 0x0011}
    0x69-0x7D: {reserved: true, access: ro, doc: Table 6 misprints the end of this range as 0x8D}
    0x7F: {name: low_byte, bits: "7:0", default: 0, doc: Second half of a word that is moved a byte at a time}
    0x80-0x8D:
      name: shading_#
      default: [0x0006, 0xDD0C, 0x04F4, 0x3C11, 0xE20C, 0x02F6, 0x3211,
                0xDD0C, 0x00F4, 0x3216, 0x8832, 0xF7DD, 0x3C0C, 0x007F]
      doc: "Lens shading word #"
    0x8E: {name: shading_15, default: 0xBA1E, doc: Lens shading word 15; Table 6 has both 47646 and 0x6A1E}
    0x8F-0x91: {name: shading_#, first: 16, default: [0xF7EC, 0x3708, 0x0064], doc: "Lens shading word #"}
    0x92: {name: shading_19, default: 0xBF1E, doc: Lens shading word 19; Table 6 has both 48926 and 0x6F1E}
    0x93-0x95: {name: shading_#, first: 20, default: [0xF7EE, 0x320F, 0x0064], doc: "Lens shading word #"}
    0x98:
      name: flash_control
      default: 0x0410
      doc: The FLASH pin
      fields:
        "7:0": {name: xenon_length, doc: Pulse length in units of 512 clocks; 255 never ends}
        8: {name: led_on, doc: Invert the pin; this is how an LED is lit}
        9: {name: every_frame, doc: Fire in every frame instead of once}
        10: {name: xenon_after_reset, doc: Fire when the shutter has opened instead of when the frame ends}
        "12:11": {name: flash_delay, doc: Frames between arming and firing}
        13: {name: xenon_on, trigger: true, doc: Arm the flash}
        14: {name: flash_frame, access: ro, live: true, doc: The flash fired in this frame}
        15: {name: flash_state, access: ro, live: true, doc: Level of the pin}
    0x99: {name: line_counter, bits: "12:0", access: ro, doc: The line being sent}
    0x9A: {name: frame_counter, access: ro, doc: Frames sent so far}
    0x9B: {reserved: true, access: ro}
    0x9C-0x9D: {reserved: true, default: [0x0008, 0xA4AE]}
    0x9E: {reserved: true, access: ro}
    0xA5:
      name: pan_x
      default: 0
      doc: Left edge of the area that is scaled down
      fields:
        "9:0": {name: columns, doc: In pixels}
        15: {name: freeze, access: wo, batches: true, doc: Hold decimation changes until a write without this bit}
    0xA6: {name: zoom_x, like: pan_x, default: 640, doc: Width of the area that is scaled down}
    0xA7: {name: size_x, like: pan_x, default: 640, doc: Width of the output}
    0xA8:
      name: pan_y
      default: 0
      doc: Top edge of the area that is scaled down
      fields:
        "8:0": {name: rows, doc: In pixels}
        15: {name: freeze, access: wo, batches: true, doc: Hold decimation changes until a write without this bit}
    0xA9: {name: zoom_y, like: pan_y, default: 480, doc: Height of the area that is scaled down}
    0xAA: {name: size_y, like: pan_y, default: 480, doc: Height of the output; QQVGA needs 120 and not the sheet's 20}

  core:
    0x00: {reserved: true, access: unknown}
    0x02: {name: column_start, bits: "9:0", default: 18, doc: First column read; the sheet advises no change}
    0x03: {name: window_height, bits: "8:0", default: 487, doc: Rows read less one; the sheet advises no change}
    0x04: {name: window_width, bits: "9:0", default: 647, doc: Columns read less one; the sheet advises no change}
    0x05: {name: hblank, bits: "9:0", default: 38, doc: Horizontal blanking in pixels; 9 or more}
    0x06: {name: vblank, bits: "11:0", default: 4, doc: Vertical blanking in rows less one; 3 or more is advised}
    0x07:
      name: output_control
      default: 0x3012
      doc: Options of the core's readout
      fields:
        "1:0": {reserved: true}
        4: {name: slow_sampling, doc: Sampling time for a slow clock; must be 0 above 13.5 MHz}
        "15:5": {reserved: true}
    0x08: {name: row_start, bits: "8:0", default: 6, doc: First row read; 4 or more; the sheet advises no change}
    0x09: {name: shutter_width, bits: "11:0", default: 248, doc: Exposure in rows; a long one stretches the frame}
    0x0A-0x0B: {reserved: true, default: 0x0000}
    0x0C: {name: shutter_delay, bits: "9:0", default: 0, doc: Shortens the exposure in steps of 2 or 4 clocks}
    0x0D:
      name: reset
      default: 0x0000
      doc: Soft reset of the core, by Table 9; Table 8 calls it reserved
      fields:
        0: {name: core_reset, resets: [core], doc: Write 1 and then 0 to restore the core's defaults}
    0x12: {name: zoom_column_start, bits: "9:0", default: 176, doc: First column read in the fixed 2x zoom}
    0x13: {name: zoom_row_start, bits: "8:0", default: 124, doc: First row read in the fixed 2x zoom}
    0x1E:
      name: digital_zoom
      default: 0x0000
      doc: The fixed 2x zoom
      fields:
        0: {name: zoom_enable, doc: Read a QVGA window and enlarge it to VGA}
    0x20:
      name: read_mode
      default: 0x1000
      doc: Readout direction; a mirror needs either its start bit here or its phase bit in format_control, never both
      fields:
        5: {name: start_column_later, doc: Begin one column later}
        7: {name: start_row_later, doc: Begin one row later}
        14: {name: mirror_columns, doc: Read from right to left}
        15: {name: mirror_rows, doc: Read from bottom to top}
    0x21-0x22: {reserved: true, default: 0x0000}
    0x27-0x28: {reserved: true, default: [0x0024, 0x0000]}
    0x2B:
      name: green1_gain
      default: 0x0020
      doc: Gain of the first green; 0x20 is unity
      fields:
        "6:0": {name: base_gain, doc: In steps of 1/32}
        "8:7": {name: analog_doublers, doc: Each bit doubles the gain; use bit 7 first}
        "10:9": {name: digital_doublers, doc: Each bit doubles the gain again}
    0x2C: {name: blue_gain, like: green1_gain, default: 0x0020, doc: Gain of blue}
    0x2D: {name: red_gain, like: green1_gain, default: 0x0020, doc: Gain of red}
    0x2E: {name: green2_gain, like: green1_gain, default: 0x0020, doc: Gain of the second green}
    0x2F-0x34: {reserved: true, default: [0xF7B0, 0x7805, 0x002A, 0x0000, 0x300F, 0x0100]}
    0x35:
      name: global_gain
      view_of: green1_gain
      also_writes: [blue_gain, red_gain, green2_gain]
      doc: Sets all four gains, and reads as green1_gain
    0x36: {name: chip_version, access: ro, default: 0x823A, doc: Tells the chip}
    0x37: {reserved: true, default: 0x000A}
    0x3B: {reserved: true, access: unknown}
    0x3C-0x3D: {reserved: true, default: [0x0820, 0x068F]}
    0x3E: {reserved: true, access: unknown}
    0x3F-0x42: {reserved: true, default: [0x06A0, 0x01E0, 0x00D1, 0x0882]}
    0x58-0x5A: {reserved: true, default: [0x00F8, 0x0743, 0x0427]}
    0x5B-0x5E: {reserved: true, access: ro}
    0x5F-0x65: {reserved: true, default: [0xA31D, 0x0000, 0x0000, 0x0418, 0x0000, 0x0000, 0x0000]}
    0xF1: {reserved: true, default: 0x0001}
    0xF7-0xF8: {reserved: true, access: ro}
    0xF9: {reserved: true, default: 0x002C}
    0xFA-0xFD: {reserved: true, access: ro}
    0xFF: {name: chip_version_copy, access: ro, default: 0x823A, doc: The same as chip_version}

values:
  # Times in master clocks. A long shutter delay stretches the row, and a long exposure the frame.
  delay_step: "slow_sampling ? 2 : 4"
  row_clocks: max((window_width + hblank + 114) * 2, delay_step * shutter_delay + 444)
  frame_rows: max(window_height + vblank + 2, shutter_width + 1)
  frame_clocks: frame_rows * row_clocks
  exposure_clocks: max(shutter_width * row_clocks - delay_step * (57 + shutter_delay), 0)
  doubled(pair): ((pair & 1) + 1) * ((pair >> 1 & 1) + 1)
  gain_of(code): (code & 0x7F) / 32 * doubled(code >> 7) * doubled(code >> 9)

  # Interpolation uses up four pixels on each side of the core's window.
  field_width: window_width - 7
  field_height: window_height - 7
  first_column: "zoom_enable ? zoom_column_start : column_start"
  first_row: "zoom_enable ? zoom_row_start : row_start"
  # Even rows and columns start GRBG. Mirrored readout begins at the far end of the window.
  column_parity: (first_column + mirror_columns * window_width + start_column_later) & 1
  row_parity: (first_row + mirror_rows * window_height + start_row_later) & 1
  bayer_phase: row_parity * 2 + column_parity

sequences:
  soft_reset:
    doc: Resets the core and then the image processor, in the order and at the pace of public drivers.
    source: driver
    steps: [reset = 1, sleep 1ms, reset = 0, sleep 1ms, ifp_reset = 1, sleep 1ms, ifp_reset = 0, sleep 1ms]

controls:
  power:
    doc: Whether a soft reset holds the sensor; standby is by pin alone, and no register shows it.
    choices:
      reset: {when: core_reset || soc_reset}
      "on": {when: "!core_reset && !soc_reset"}

  format:
    doc: The pixel format on the port; the phase of raw data follows the window and the mirror bits.
    fields: [raw_bypass, rgb, rgb_format, swap_bytes, swap_cb_cr]
    choices:
      uyvy: [0, 0, ~, 0, 0]
      vyuy: [0, 0, ~, 0, 1]
      yuyv: [0, 0, ~, 1, 0]
      yvyu: [0, 0, ~, 1, 1]
      rgb565: [0, 1, 0, 0, 0]
      bgr565: [0, 1, 0, 0, 1]
      rgb565-le: [0, 1, 0, 1, 0]
      bgr565-le: [0, 1, 0, 1, 1]
      rgb555: [0, 1, 1, 0, 0]
      bgr555: [0, 1, 1, 0, 1]
      rgb555-le: [0, 1, 1, 1, 0]
      bgr555-le: [0, 1, 1, 1, 1]
      rgb444x: [0, 1, 2, 0, 0]
      bgr444x: [0, 1, 2, 0, 1]
      rgb444x-le: [0, 1, 2, 1, 0]
      bgr444x-le: [0, 1, 2, 1, 1]
      rgbx444: [0, 1, 3, 0, 0]
      bgrx444: [0, 1, 3, 0, 1]
      rgbx444-le: [0, 1, 3, 1, 0]
      bgrx444-le: [0, 1, 3, 1, 1]
      grbg8+2: {set: [1, ~, ~, ~, ~], when: raw_bypass && bayer_phase == 0}
      rggb8+2: {set: [1, ~, ~, ~, ~], when: raw_bypass && bayer_phase == 1}
      bggr8+2: {set: [1, ~, ~, ~, ~], when: raw_bypass && bayer_phase == 2}
      gbrg8+2: {set: [1, ~, ~, ~, ~], when: raw_bypass && bayer_phase == 3}
      raw: {set: [1, ~, ~, ~, ~], alias: true}

  # The sheet gives no size for the bypass. With interpolation skipped, it is taken to be the core's whole window.
  width:
    doc: Pixels in a line on the port.
    get: "raw_bypass ? window_width + 1 : min(size_x.columns, field_width)"
  height:
    doc: Lines in a frame on the port.
    get: "raw_bypass ? window_height + 1 : min(size_y.rows, field_height)"
  row_time: {unit: s, get: row_clocks / clock, doc: Time from one row to the next.}
  frame_time: {unit: s, get: frame_clocks / clock, doc: Time from one frame to the next.}
  fps: {unit: fps, get: 1 / frame_time, doc: Frames in a second.}
  exposure: {unit: s, get: exposure_clocks / clock, doc: How long each row gathers light.}
  gain: {get: gain_of(green1_gain), doc: The core's gain for green.}

  # By the sheet, exposure and gains are the user's only while all three loops are off.
  auto_exposure:
    doc: Lets the sensor choose exposure and gain.
    fields: [ae_enable]
    owns: [shutter_width, shutter_delay, green1_gain, blue_gain, red_gain, green2_gain, global_gain, ae_digital_gain]
    choices: {"off": [0], "on": [1]}
  auto_white_balance:
    doc: Lets the sensor balance the colours.
    fields: [awb_enable]
    owns: [shutter_width, shutter_delay, green1_gain, blue_gain, red_gain, green2_gain, global_gain]
    choices: {"off": [0], "on": [1]}
  flicker:
    doc: Fits the exposure to lamps on 50 Hz or 60 Hz mains, or to whichever is detected.
    fields: [flicker_enable, flicker_manual, flicker_60hz]
    owns: [shutter_width, shutter_delay, green1_gain, blue_gain, red_gain, green2_gain, global_gain]
    choices: {"off": [0, ~, ~], auto: [1, 0, ~], 50: [1, 1, 0], 60: [1, 1, 1]}

output:
  width: width
  height: height
  full_range: y_offset < 8 && luma_max > 240
  # Inferred: on the MT9M111, the register at this address is the level that the processor takes off raw data.
  black_level: (black_level_1 & 0xFF) / 1023
  codes: bt656_codes
  code_family: marked
  bad_frames: 3  # as after standby, the only case that the sheet counts
  settle_frames: "ae_enable ? 4 : 0"
  silent:
    - {when: core_reset, says: The core is held in reset by reset.core_reset}
    - {when: soc_reset, says: The image processor is held in reset by ifp_reset.soc_reset}

simulator:
  locked:
    ae_digital_gain: ae_enable
  silent: pin.reset || pin.standby || !pin.oe
  # The scene fills the default window.
  view_left: max(first_column - 18 + !raw_bypass * pan_x.columns / (zoom_enable + 1), 0) / 640
  view_top: max(first_row - 6 + !raw_bypass * pan_y.rows / (zoom_enable + 1), 0) / 480
  view_width: "min(raw_bypass ? 640 : zoom_x.columns, field_width) / (zoom_enable + 1) / 640"
  view_height: "min(raw_bypass ? 480 : zoom_y.rows, field_height) / (zoom_enable + 1) / 480"
  mirror: mirror_columns
  flip: mirror_rows
  each_frame:
    - frame_counter = (frame_counter + 1) & 0xFFFF
