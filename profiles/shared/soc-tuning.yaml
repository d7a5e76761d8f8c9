# Registers that public drivers give for the MT9V112, and that the MT9M111 is only presumed to share.
# Each sensor's include says so with its source.

registers:
  core:
    0x5F: {name: black_level_thresholds, doc: The band that the black level is kept in}

  pipe:
    0x3C: {name: black_add, doc: Black level added back after processing}
    0x47: {name: edge_threshold, doc: What interpolation takes for an edge}
    0x99: {name: line_counter, access: unknown, live: true, doc: Counts lines}
    0x9A: {name: frame_counter, access: unknown, live: true, doc: Counts frames}
    0xAE: {name: zoom_step, doc: Step of the automatic zoom}

  camera:
    0x12: {name: awb_position, access: unknown, live: true, doc: Present position between the colour matrices}
    0x13: {name: awb_red_gain_now, access: unknown, live: true, doc: Present red gain of white balance}
    0x14: {name: awb_blue_gain_now, access: unknown, live: true, doc: Present blue gain of white balance}
    0x21: {name: manual_wb_gains, doc: Red and blue gains of manual white balance}
    0x26: {name: ae_window_h, doc: Left and right of the metering window}
    0x27: {name: ae_window_v, doc: Top and bottom of the metering window}
    0x2A: {name: awb_zone_limits, doc: Which zones white balance trusts}
    0x2D: {name: awb_window, doc: Edges of white balance's window}
    0x2F: {name: ae_speed_a, doc: Speed of auto exposure in context A}
    0x30: {name: awb_red_measure, access: unknown, live: true, doc: Red as white balance measures it}
    0x31: {name: awb_luma_measure, access: unknown, live: true, doc: Luma as white balance measures it}
    0x32: {name: awb_blue_measure, access: unknown, live: true, doc: Blue as white balance measures it}
    0x33: {name: ae_sharp_sat, doc: How auto exposure varies sharpness and saturation}
    0x36: {name: ae_gain_limits, doc: Gains that auto exposure may use}
    0x3E: {name: ccm_gain_threshold, doc: The gain at which the colour matrix is adjusted}
    0x46: {name: ae_luma_threshold, doc: A luma threshold of auto exposure}
    0x4C: {name: ae_luma_now, access: unknown, live: true, doc: Luma as auto exposure measures it}
    0x4D: {name: ae_luma_average, access: unknown, live: true, doc: The measured luma averaged over time}
    0x62: {name: ae_digital_gain, doc: Digital gains that auto exposure applies}
    0x67: {name: ae_digital_gain_limits, doc: Digital gains that auto exposure may use}
    0x83-0x84: {name: "ae_zone_gain_#", first: 2, doc: Entry of auto exposure's gain table}
    0x8A-0x90: {name: "ae_zone_gain_#", first: 9, doc: Entry of auto exposure's gain table}
    0x91-0x95:
      name: [ae_zone_gain_16_17, ae_zone_gain_18_19, ae_zone_gain_20_21, ae_zone_gain_22_23, ae_zone_gain_24]
      doc: Entry of auto exposure's gain table
    0x9C: {name: ae_speed_b, doc: Speed of auto exposure in context B}
    0xC9: {name: camera_context, access: unknown, doc: Context bits of the camera controller; layout unknown}
    0xCA: {name: program_status, access: unknown, live: true, doc: State of the sequencer; layout unknown}
    0xCD: {name: snapshot_config, doc: Settings of the snapshot program; layout unknown}
    0xCF: {name: led_luma_thresholds, doc: Luma thresholds of the LED flash program}
    0xD0: {name: xenon_config, doc: Settings of the xenon flash program; layout unknown}
    0xD1: {name: video_config, doc: Settings of the video clip program; layout unknown}
    0xD3: {name: user_context, doc: A context word of the user's choosing}
    0xD4: {name: xenon_ae, doc: Exposure for xenon flash pictures}
    0xD5: {name: camera_context_2, access: unknown, doc: More context bits of the camera controller; layout unknown}
    0xEF: {name: awb_flash_control, doc: Tuning of white balance under flash}
    0xF2: {name: awb_gain_offsets, doc: Offsets that white balance adds to red and blue}
    0xF5: {name: manual_wb_position, doc: Matrix position of manual white balance}
    0xF6: {name: flash_wb_position, doc: Matrix position under flash}
    0xFF: {name: flash_gains, doc: The core's gains under flash}
