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
scratch: ae_centre_h  # only steers metering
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
      doc: Feeds the image processor colour bars instead of the picture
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
        "15:8": {name: within_shading, doc: Gain with lens shading; 16 is unity; both together must stay below 16x}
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
    0x06: {name: vblank, bits: "11:0", default: 4, doc: Vertical blanking in rows less one; 3 or more is advised. Table 8 advises no change but Table 15 makes one}
    0x07:
      name: output_control
      default: 0x3012
      doc: Options of the core's readout. Table 8 advises no change but Tables 14 and 15 make one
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
  plain_row_clocks: max((window_width + hblank + 114) * 2, 444)
  longest_delay: floor((plain_row_clocks - 444) / delay_step)
  row_clocks: max(plain_row_clocks, delay_step * shutter_delay + 444)
  plain_frame_rows: window_height + vblank + 2
  plain_fps: clock / (plain_frame_rows * plain_row_clocks)
  frame_rows: max(plain_frame_rows, shutter_width + 1)
  frame_clocks: frame_rows * row_clocks
  exposure_clocks: max(shutter_width * row_clocks - delay_step * (57 + shutter_delay), 0)
  rows_for(clocks): (clocks + delay_step * 57) / plain_row_clocks
  rows_under(seconds): clamp(floor(rows_for(seconds * clock)), 2, 4093)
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

  # The view is what the decimator scales down. Table 17 rounds its size and place down to even numbers.
  even(x): 2 * floor(x / 2 + 0.000001)
  fitted(side, other, room, other_room): clamp(even(other_room * side / max(other, 1)), clamp(side, 1, room), room)
  widest_view: fitted(size_x.columns, size_y.rows, field_width, field_height)
  tallest_view: fitted(size_y.rows, size_x.columns, field_height, field_width)
  view_zoom: widest_view / max(zoom_x.columns, 1)
  view_for(w, h): >-
    w < 1 ? field_width :
    clamp(round(fitted(w, h, field_width, field_height) / max(view_zoom, 1)), clamp(w, 1, field_width), field_width)

  # Tables 18 and 19 side by side: a line for each register, and a column for each gamma in each range.
  gamma_table(word, column): >-
    pick(word * 12 + column,
    12836, 10781,  8984,  7700,  5389,  2052,   14377, 12321, 10267,  8726,  6159,  2308,
    23876, 21563, 19508, 17709, 14627,  8208,   26957, 24643, 22331, 20276, 16680,  9234,
    39039, 37495, 35952, 34409, 31581, 24640,   44432, 42631, 40831, 39031, 35945, 27720,
    49326, 48553, 47780, 47008, 45207, 41088,   56005, 54976, 54202, 53173, 51371, 46481,
    57552, 57551, 57549, 57548, 57545, 57536,   65260, 65259, 65257, 65255, 65252, 65241)
  is_full_range: y_offset < 8 && luma_max > 240
  curve(word, step): gamma_table(word, step + 6 * is_full_range)
  starts(step): gamma_1 == gamma_table(0, step) || gamma_1 == gamma_table(0, step + 6)
  gamma_step: "starts(0) ? 0 : starts(1) ? 1 : starts(2) ? 2 : starts(3) ? 3 : starts(4) ? 4 : 5"
  # A reset leaves two words slightly off Table 18's curve for 0.6.
  has_curve(column): >-
    gamma_1 == gamma_table(0, column) && gamma_4 == gamma_table(3, column) && gamma_5 == gamma_table(4, column) &&
    (gamma_2 == gamma_table(1, column) && gamma_3 == gamma_table(2, column) ||
    column == 3 && gamma_2 == 0x462E && gamma_3 == 0x876A)

  # For the simulator: light as a factor on the reset state's, and the steps that its auto exposure takes.
  lit(code): exposure_clocks / 396190 * gain_of(code) * ae_digital_gain.before_shading / 16
  approach(goal, now): "abs(now / goal - 1) < 0.1 ? goal : goal * pow(clamp(now / goal, 0.25, 4), 0.25)"
  over_green(code): min(round(32 * gain_of(code) / max(gain_of(green1_gain), 1)), 127)

sequences:
  soft_reset:
    doc: Resets the core and then the image processor, in the order and at the pace of public drivers.
    source: driver
    steps: [reset = 1, sleep 1ms, reset = 0, sleep 1ms, ifp_reset = 1, sleep 1ms, ifp_reset = 0, sleep 1ms]
  after_wake:
    doc: Waits out the three invalid frames that follow standby (Table 10).
    steps: [sleep 3 * frame_time]
  suit_clock:
    doc: Chooses the sampling time that a fast clock needs, which the exposure depends on.
    steps:
      - if: clock > 13.5MHz && slow_sampling
        then: [slow_sampling = 0, "note slow_sampling is now 0, as a clock above 13.5 MHz needs"]
  fit_delay:
    doc: Keeps the shutter delay from stretching the row.
    steps:
      - if: shutter_delay > longest_delay
        then: [shutter_delay = longest_delay, note shutter_delay was cut to fit the row]

presets:
  vga_15fps:
    doc: The settings that Table 14 recommends for 15 fps from a 12 MHz clock.
    steps: [hblank = 46, slow_sampling = 0, reserved_core_21 = 58369, reserved_core_2f = 63414,
            auto_exposure_1 = 5137, auto_exposure_3 = 2168, auto_exposure_4 = 290, black_level_1 = 1068,
            white_balance_16 = 4095, auto_exposure_7 = 7696, auto_exposure_8 = 5143, auto_exposure_9 = 4627,
            auto_exposure_10 = 4370, auto_exposure_11 = 28944, auto_exposure_12 = 29811]
  vga_30fps:
    doc: The settings that Table 15 requires for 30 fps from a 27 MHz clock.
    steps: [hblank = 132, vblank = 10, slow_sampling = 0, reserved_core_21 = 58369,
            auto_exposure_1 = 5137, auto_exposure_4 = 290, black_level_1 = 1068, white_balance_16 = 4095,
            auto_exposure_16 = 504, auto_exposure_17 = 605, reserved_ifp_5c = 8222, reserved_ifp_5d = 10021,
            reserved_ifp_64 = 4477]
  smooth_rgb565:
    doc: RGB565 without the two sharpening options that draw contours in it (Appendix B).
    steps: [format = rgb565, aperture_knee = 0, sharpen_auto = 0]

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
    doc: Pixels in a line on the port; unverified for raw output.
    get: "raw_bypass ? window_width + 1 : min(size_x.columns, field_width)"
  height:
    doc: Lines in a frame on the port; unverified for raw output.
    get: "raw_bypass ? window_height + 1 : min(size_y.rows, field_height)"

  window:
    doc: The part of the array that the core reads; it resets zoom and pan, and shrinks the size to fit.
    pattern: "#x#+#+#"
    shorthands: {full: 640x480+0+0}
    exact: true
    parts:
      - {get: field_width, solve: [{window_width: 9..647 by 2}]}
      - get: field_height
        solve: [{window_height: 9..487 by 2}]
        with:
          - size_x.columns = min(size_x.columns, field_width)
          - size_y.rows = min(size_y.rows, field_height)
          - zoom_x.columns = widest_view
          - zoom_y.rows = tallest_view
          - &centre_x pan_x.columns = even((field_width - zoom_x.columns) / 2)
          - &centre_y pan_y.rows = even((field_height - zoom_y.rows) / 2)
      - {get: column_start - 18, solve: [{column_start: 18..658 - field_width by 2}], default: even(320 - wanted / 2)}
      - {get: row_start - 6, solve: [{row_start: 6..486 - field_height by 2}], default: even(240 - wanted2 / 2)}
    after: [run fit_delay]
  size:
    doc: The picture's size; another shape than the window's crops it evenly, and the zoom is kept where it can be.
    pattern: "#x#"
    shorthands: {qqvga: 160x120, qcif: 176x144, qvga: 320x240, cif: 352x288, vga: 640x480, full: 640x480}
    exact: true
    parts:
      - get: width
        aim: size_x.columns
        solve: [{zoom_x.columns: "view_for(wanted, wanted2)", size_x.columns: 1..field_width}]
      - get: height
        aim: size_y.rows
        solve: [{size_y.rows: 1..field_height}]
        with: &follow_view
          - zoom_y.rows = clamp(round(tallest_view / view_zoom), size_y.rows, field_height)
          - *centre_x
          - *centre_y
  zoom:
    doc: Scales down a smaller, centred view, so it goes only as far as the size is below the window's.
    get: view_zoom
    solve: [{zoom_x.columns: size_x.columns..widest_view}]
    with: *follow_view
  pan:
    doc: Where the zoomed view starts in the window, in sensor pixels.
    pattern: "#,#"
    parts:
      - {get: pan_x.columns, solve: [{pan_x.columns: 0..field_width - zoom_x.columns}]}
      - {get: pan_y.rows, solve: [{pan_y.rows: 0..field_height - zoom_y.rows}]}
  fixed_zoom:
    doc: Reads a quarter of the array and enlarges it 2x, even at full size.
    fields: [zoom_enable]
    choices: &switch {"off": [0], "on": [1]}
  fixed_zoom_pan:
    doc: Where the quarter that fixed_zoom reads starts, in sensor pixels.
    pattern: "#,#"
    parts:
      - {get: zoom_column_start - 18, solve: [{zoom_column_start: 18..338 by 2}]}
      - {get: zoom_row_start - 6, solve: [{zoom_row_start: 6..246 by 2}]}
  mirror:
    doc: Exchanges left and right, by Appendix B's recipe.
    fields: [mirror_columns, start_column_later, cfa_column_phase]
    choices: {"off": {set: [0, 0, 0], when: "!mirror_columns"}, "on": {set: [1, 0, 1], when: mirror_columns}}
  flip:
    doc: Exchanges top and bottom, by Appendix B's recipe.
    fields: [mirror_rows, start_row_later, cfa_row_phase]
    choices: {"off": {set: [0, 0, 0], when: "!mirror_rows"}, "on": {set: [1, 0, 1], when: mirror_rows}}

  row_time: {unit: s, get: row_clocks / clock, doc: Time from one row to the next.}
  frame_time: {unit: s, get: frame_clocks / clock, doc: Time from one frame to the next.}
  min_fps:
    doc: The rate that auto exposure may slow to in dim light; Table 16 gives 30, 15, 7.5 and 5 fps.
    unit: fps
    get: 120 / max(max_zone, 1)
    solve: [{max_zone: "4, 8, 16, 24"}]
  fps:
    doc: Frames in a second, set by vertical blanking, and by horizontal blanking once that is used up.
    unit: fps
    get: 1 / frame_time
    aim: plain_fps
    solve: [{vblank: 3..4095}, {vblank: 3, hblank: 9..hblank}]
    before:
      - run suit_clock
      - if: wanted > clock / ((window_height + 5) * plain_row_clocks)
        then: ["note this rate takes shorter rows, which shortens the exposure and detunes flicker avoidance"]
    after:
      - run fit_delay
      - if: frame_rows > plain_frame_rows
        then: ["note an exposure of {exposure in s} holds the rate at {1 / frame_time in fps} fps"]
      - if: ae_enable && min_fps < 0.98 * plain_fps
        then: ["note auto exposure may lower the rate to {min_fps in fps} fps in dim light; min_fps sets that floor"]

  # By the sheet, exposure and gains are the user's only while all three loops are off.
  auto_exposure:
    doc: Lets the sensor choose exposure and gain.
    fields: [ae_enable]
    owns: [shutter_width, shutter_delay, green1_gain, blue_gain, red_gain, green2_gain, global_gain, ae_digital_gain]
    choices: *switch
  auto_white_balance:
    doc: Lets the sensor balance the colours.
    fields: [awb_enable]
    owns: &manual [shutter_width, shutter_delay, green1_gain, blue_gain, red_gain, green2_gain, global_gain]
    choices: *switch
  flicker:
    doc: Fits the exposure to lamps on 50 Hz or 60 Hz mains, or to whichever is detected.
    fields: [flicker_enable, flicker_manual, flicker_60hz]
    owns: *manual
    choices: {"off": [0, ~, ~], auto: [1, 0, ~], 50: [1, 1, 0], 60: [1, 1, 1]}

  exposure:
    doc: How long each row gathers light, in whole rows less a shutter delay that does not stretch the row.
    unit: s
    get: exposure_clocks / clock
    solve:
      - {shutter_width: "1, rows_under(wanted)..rows_under(wanted) + 1, 4095", shutter_delay: 0..longest_delay}
    before: [run suit_clock]
    after:
      - if: frame_rows > plain_frame_rows
        then: ["note this exposure is longer than a frame, and holds the rate at {1 / frame_time in fps} fps"]
  gain:
    doc: The core's gain for all colours, by the recommended codes; it reads as green's.
    get: gain_of(green1_gain)
    solve: [{global_gain: &gains "0x020..0x03F, 0x0A0..0x0FF, 0x1C0..0x1FF"}]
  gain_red: {get: gain_of(red_gain), solve: [{red_gain: *gains}], doc: The core's gain for red.}
  gain_green:
    doc: The core's gain for both greens.
    get: gain_of(green1_gain)
    solve: [{green1_gain: *gains}]
    with: [green2_gain = green1_gain]
  gain_blue: {get: gain_of(blue_gain), solve: [{blue_gain: *gains}], doc: The core's gain for blue.}
  digital_gain:
    doc: The image processor's gain, ahead of lens shading correction.
    get: ae_digital_gain.before_shading / 16
    solve: [{ae_digital_gain.before_shading: 1..255}]

  exposure_target: {get: target_luma, solve: [{target_luma: 0..255}], doc: The luma that auto exposure aims for.}
  exposure_speed: {get: 7 - ae_pace, solve: [{ae_pace: 0..7}], doc: Auto exposure's pace; 7 is the fastest.}
  backlight:
    doc: Meters exposure_window (off), backlight_window (centre), or both with the latter counted twice.
    fields: [ae_window_mode]
    choices: {"off": [0], centre: [1], weighted: {set: [3], when: ae_window_mode >= 2}}
  exposure_window:
    doc: The large metering window; unverified, as it takes ae_window_v's low byte for the first row.
    pattern: "#x#+#+#"
    parts:
      - get: (ae_window_h.right - ae_window_h.left) * 4
        solve: [{ae_window_h.left: 0, ae_window_h.right: 1..255}]
      - get: (ae_window_v.top - ae_window_v.bottom) * 2
        solve: [{ae_window_v.bottom: 0, ae_window_v.top: 1..255}]
      - get: ae_window_h.left * 4
        solve: [{ae_window_h.left: 0..255 - ae_window_h.right}]
        with: [ae_window_h.right = ae_window_h.right + ae_window_h.left]
      - get: ae_window_v.bottom * 2
        solve: [{ae_window_v.bottom: 0..255 - ae_window_v.top}]
        with: [ae_window_v.top = ae_window_v.top + ae_window_v.bottom]
  backlight_window:
    doc: The centre metering window.
    pattern: "#x#+#+#"
    parts:
      - get: (ae_centre_h.right - ae_centre_h.left) * 4
        solve: [{ae_centre_h.left: 0, ae_centre_h.right: 1..255}]
      - get: (ae_centre_v.bottom - ae_centre_v.top) * 2
        solve: [{ae_centre_v.top: 0, ae_centre_v.bottom: 1..255}]
      - get: ae_centre_h.left * 4
        solve: [{ae_centre_h.left: 0..255 - ae_centre_h.right}]
        with: [ae_centre_h.right = ae_centre_h.right + ae_centre_h.left]
      - get: ae_centre_v.top * 2
        solve: [{ae_centre_v.top: 0..255 - ae_centre_v.bottom}]
        with: [ae_centre_v.bottom = ae_centre_v.bottom + ae_centre_v.top]
  white_balance_window:
    doc: The area that white balance measures, in steps of 64 by 32.
    pattern: "#x#+#+#"
    parts:
      - get: (awb_window.right - awb_window.left) * 64
        solve: [{awb_window.left: 0, awb_window.right: 1..15}]
      - get: (awb_window.bottom - awb_window.top) * 32
        solve: [{awb_window.top: 0, awb_window.bottom: 1..15}]
      - get: awb_window.left * 64
        solve: [{awb_window.left: 0..15 - awb_window.right}]
        with: [awb_window.right = awb_window.right + awb_window.left]
      - get: awb_window.top * 32
        solve: [{awb_window.top: 0..15 - awb_window.bottom}]
        with: [awb_window.bottom = awb_window.bottom + awb_window.top]
  white_balance_speed:
    doc: Auto white balance's pace; 7 is the fastest, and may make colours swing.
    get: 7 - awb_speed
    solve: [{awb_speed: 0..7}]
  white_balance_tint:
    doc: The codes added to the red and the blue gain that auto white balance finds.
    pattern: "#,#"
    parts: [{get: tint_red, solve: [{tint_red: 0..255}]}, {get: tint_blue, solve: [{tint_blue: 0..255}]}]
  white_balance_limits:
    doc: The low and the high end of auto white balance's range, as codes.
    pattern: "#,#"
    parts:
      - {get: awb_lower_limit, solve: [{awb_lower_limit: 0..127}]}
      - {get: awb_upper_limit, solve: [{awb_upper_limit: awb_lower_limit..127}]}

  range:
    doc: Whether luma runs from 16 to 240 (YCbCr) or from 1 to 255 (YUV); the gamma curve follows.
    fields: [y_offset, luma_clip]
    choices: {limited: {set: [16, 0xF010], when: "!is_full_range"}, full: {set: [0, 0xFF01], when: is_full_range}}
    after:
      # gamma_1 tells which curve it is, so it changes last.
      - if: has_curve(gamma_step) || has_curve(gamma_step + 6)
        then: ["gamma_5 = curve(4, gamma_step)", "gamma_4 = curve(3, gamma_step)", "gamma_3 = curve(2, gamma_step)",
               "gamma_2 = curve(1, gamma_step)", "gamma_1 = curve(0, gamma_step)"]
        else: [note the gamma curve is none of the sheet's and does not follow the range; gamma sets one that does]
  gamma:
    doc: The tone curve, from Table 18 in the limited range and from Table 19 in the full one.
    fields: [gamma_1, gamma_2, gamma_3, gamma_4, gamma_5]
    choices:
      0.45: ["curve(0, 0)", "curve(1, 0)", "curve(2, 0)", "curve(3, 0)", "curve(4, 0)"]
      0.5: ["curve(0, 1)", "curve(1, 1)", "curve(2, 1)", "curve(3, 1)", "curve(4, 1)"]
      0.55: ["curve(0, 2)", "curve(1, 2)", "curve(2, 2)", "curve(3, 2)", "curve(4, 2)"]
      0.6:
        set: ["curve(0, 3)", "curve(1, 3)", "curve(2, 3)", "curve(3, 3)", "curve(4, 3)"]
        when: has_curve(3 + 6 * is_full_range)
      0.7: ["curve(0, 4)", "curve(1, 4)", "curve(2, 4)", "curve(3, 4)", "curve(4, 4)"]
      1.0: ["curve(0, 5)", "curve(1, 5)", "curve(2, 5)", "curve(3, 5)", "curve(4, 5)"]
  saturation:
    doc: Strength of the colours.
    unit: "%"
    get: pick(saturation_level, 100, 75, 50, 37.5, 25, 150, 0, 0)
    solve: [{saturation_level: 0..6}]
  sharpening:
    doc: Strength of the sharpening.
    unit: "%"
    get: pick(sharpen_level, 0, 25, 50, 75, 100, 125, 150, 200)
    solve: [{sharpen_level: 0..7}]
  monochrome: {fields: [format_control.monochrome], choices: *switch, doc: Sends grey.}
  effect:
    doc: The one effect that the sheet has settings for, which is the same as monochrome.
    fields: [format_control.monochrome]
    choices: {none: [0], mono: [1]}
  lens_shading: {fields: [shading_enable], choices: *switch, doc: Brightens the corners as the shading words say.}
  defect_correction: {fields: [operating_mode.defect_correction], choices: *switch, doc: Hides bad pixels.}

  test_pattern:
    doc: Colour bars into the image processor, or a ramp out of it; the code for bars, 7, is unverified.
    fields: [test_pattern_control.pattern, ramp]
    choices:
      "off": [0, 0]
      bars: {set: [7, 0], when: test_pattern_control.pattern && !ramp}
      column_ramp: {set: [0, 1], when: ramp == 1}
      row_ramp: {set: [0, 2], when: ramp == 2}
      frame_ramp: {set: [0, 3], when: ramp == 3}
  xenon_time:
    doc: Length of the Xenon pulse, but a xenon_length of 255 never ends. Set it with or before flash, as another write to the register disarms it.
    unit: s
    get: xenon_length * 512 / clock
    solve: [{xenon_length: 1..254}]
  flash:
    doc: Holds the FLASH pin high for an LED, or arms a pulse for when the shutter is fully open.
    fields: [led_on, xenon_on, xenon_after_reset]
    choices: {"off": [0, 0, ~], led: [1, 0, ~], xenon: [0, 1, 1]}
  sync_codes: {fields: [bt656_codes], choices: *switch, doc: Embeds codes that mark lines and frames.}
  pixclk_edge:
    doc: The edge of PIXCLK on which data is valid.
    fields: [pixclk_polarity]
    choices: {rising: [0], falling: [1]}

rules:
  - {value: clock, max: 27MHz, unit: Hz, says: CLKIN is 27 MHz at most (Table 11)}
  - {value: slow_sampling, max: 0, when: clock > 13.5MHz, says: "Above 13.5 MHz, core R7[4] must be 0 (Table 9)"}
  - {value: hblank, min: 9, says: Horizontal blanking is 9 pixels or more (Table 9)}
  - {value: vblank, min: 3, advice: true, says: Table 9 recommends a vertical blanking of 3 or more}
  - {value: window_width, min: 9, says: The window's width register is 9 or more (Table 9)}
  - {value: window_height, min: 8, says: Eight rows of the window never reach the port (Table 12)}
  - {value: row_start, min: 4, says: Readout starts at row 4 or later (Table 9)}
  - {value: column_start + window_width, max: 667, says: The array ends at column 667 (Figure 7)}
  - {value: row_start + window_height, max: 495, says: The array ends at row 495 (Figure 7)}
  - must: column_start == 18 && row_start == 6 && window_width == 647 && window_height == 487
    advice: true
    says: Table 8 advises against changing the core's window; size, zoom and pan leave it alone
  - {value: size_x.columns, min: 1, max: zoom_x.columns, says: &down The decimator only scales down (IFP R165)}
  - {value: size_y.rows, min: 1, max: zoom_y.rows, says: *down}
  - {value: pan_x.columns + zoom_x.columns, max: 640, says: &inside The view lies within the VGA picture (IFP R165)}
  - {value: pan_y.rows + zoom_y.rows, max: 480, says: *inside}
  - must: raw_bypass || column_parity == cfa_column_phase && row_parity == cfa_row_phase
    advice: true
    says: The Bayer phase is not the one that IFP R8[1:0] expects, so colours will be wrong; mirror and flip set both
  - value: max_zone
    min: 8
    when: plain_fps < 29
    advice: true
    says: A floor of 30 fps is only for a sensor that runs at 30 fps (Table 16)
  - {value: saturation_level, max: 6, says: Table 7 defines saturation codes 0 to 6}
  - {value: awb_lower_limit, max: awb_upper_limit, says: White balance's limits must not cross}

output:
  width: width
  height: height
  full_range: is_full_range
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
  red: lit(red_gain)
  green: lit(green1_gain)
  blue: lit(blue_gain)
  saturation: "raw_bypass ? 1 : format_control.monochrome ? 0 : saturation / 100"
  bars: test_pattern_control.pattern != 0
  ramp: ramp
  each_frame:
    - frame_counter = (frame_counter + 1) & 0xFFFF
    - if: ae_enable
      then:
        - shutter_width = clamp(rows_for(396190 * approach(max(target_luma, 1) / 100, lit(green1_gain))), 1, 4095)
        - shutter_delay = 0
        - red_gain = over_green(red_gain)
        - blue_gain = over_green(blue_gain)
        - green1_gain = 0x20
        - green2_gain = 0x20
        - ae_digital_gain = 0x1010
    - {if: awb_enable, then: [red_gain = green1_gain, blue_gain = green1_gain]}
