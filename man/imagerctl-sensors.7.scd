imagerctl-sensors(7)

# NAME

imagerctl-sensors - what imagerctl supports of each sensor, and how sure it is

# DESCRIPTION

None of these profiles has been tried on a chip. *imagerctl -s* _SENSOR_ *describe* lists a sensor's
controls and presets, and *describe* _NAME_ explains one and says where the knowledge comes from.

# MT9M111 AND MT9V112

Systems on chip with three register pages and two contexts. Their data sheets give timing, formats,
standby and the context switch, but no register tables. So *fps*, *exposure*, *outputs*,
*standby_outputs*, *pixclk_edge* and the limits on clock and blanking follow the sheets, as do the
MT9V112's *clock_divider* and *address_swap*. The other controls rest on public drivers and related
chips, and are unverified.

## Picture

*size*, *zoom*, *pan*, *format*, *fps*, *gamma*, *sync_codes*, *pixclk_edge* and the test ramps belong
to one context; the rest serve both. The resizer only shrinks, so *zoom* needs a size below what is
read, and *size=full* is all of that. The MT9M111's context A reads 640x512 until
*readout=full_power*, or *low_power_unskipped* for the sheet's slow 1280x1024 preview. Raw output is not
resized: use *window*, which also undoes the zoom.

The MT9V112's contexts seem to share one zoom window, so zooming or cropping in one shrinks the
other's size if it no longer fits. Its window's origin, column 32 and row 12, is a driver's, and the
phase of its raw output is taken from the MT9M111.

## Timing

Both contexts use one shutter width, so exposure jumps on a switch if their row times differ, and
*set* warns of that. *fps* keeps the row time where it can. The MT9V112 reaches 30 fps at 24 MHz only
with shorter rows, so set it in both contexts.

When a control changes the row time, the row counts of flicker avoidance follow. The registers
ae_line_size_\*, ae_delay_limit_\* and flicker_search_\* also depend on it, but their units are unknown
and they are left alone. So is ae_digital_gain, which *gain* does not count.

## Not known

- The layout of the sequencer's settings, and the numbers of its plain and xenon snapshot programs.
  The *sequencer_* presets start the known programs; the simulator does not run them.
- The flash's timing. *flash* only lights the LED or arms the xenon tube.
- The registers of uniform pixel clocking, day and night modes, smooth zoom, the MT9M111's readout of
  black rows and the MT9V112's stand-alone mode.
- The encoding of the lens shading curves, and the chips' own gamma curves and recommended gain
  codes. *gamma* and *gain* use the MT9V111's.
- The black level of raw output, taken from row_noise as on related chips, and how many frames a
  change spoils.
- Most values after a reset, and the widths of the blanking and shutter registers. Controls go up to
  16383 rows.

The simulator does not show gamma, sharpening, solarizing, flash or the corrections.

## Misprints

- MT9M111 Table 7 gives the low-power pixel period as 0.0185 µs; it is 0.0741 µs. Its full-power
  vertical blanking of 2,621.333 µs is 2,621.185 µs by its own formula.
- MT9V112 Table 9 works with a horizontal blanking of 154, but the default is 203: 28.26 fps at 24 MHz.
- Both sheets' frame time formula leaves out the 8 border rows that their figures include.

# MT9V111

A VGA system on chip with two register pages and no contexts. Registers, controls and limits are from
its data sheet, revision G; the order and pace of the soft reset are from public drivers.

Picture
	*size*, *zoom* and *pan* drive the decimator and give Table 17's examples. Their writes carry
	the freeze bit, so they take effect in one frame. *zoom* needs a size below the window's, and
	both *size* and *zoom* centre the view. *fixed_zoom* enlarges 2x at any size. *window* moves
	the core's readout, which raises the frame rate but which Table 8 advises against.

Timing
	The presets *vga_15fps* (12 MHz) and *vga_30fps* (27 MHz) are Tables 14 and 15. Above 13.5 MHz
	the reset state breaks a rule, since core R7[4] must be 0: give *--clock*, and *fps*,
	*exposure* or either preset clears the bit. *min_fps* is Table 16's floor for auto exposure.
	*standby off* waits out the three invalid frames.

Exposure and colour
	A manual *exposure* or *gain* turns off auto exposure, auto white balance and flicker
	avoidance, as all three write those registers. *gamma* takes Table 18 or 19 according to
	*range*, and *range* carries such a curve along. The preset *smooth_rgb565* avoids contours.

Not in the sheet
	There is no register for standby or for turning the outputs off, only the STANDBY and OE#
	pins. The sheet gives no settings for sepia and other effects, or for flicker avoidance at
	other clocks and row times. It does not explain the colour matrix, lens shading and black level
	words, nor the scale and sign of the white balance tint and limits, which are plain codes here.
	So nothing checks that lens shading and its digital gain together stay below 16.

Unverified
	Raw output is taken to be the core's whole window, 648x488, and its black level to be IFP R59's
	low byte. *test_pattern=bars* writes 7, where
	the sheet says only that the value sets the brightness. *fixed_zoom_pan* assumes the same
	origin as *window*. *exposure_window* takes IFP R39's low byte for the first row, as in R44,
	though the sheet labels it the bottom.

The sheet's misprints and conflicts, and what the profile uses:

- IFP R37 defaults to 17684 in Table 6 and 17700 in Table 7: the former. Its speed field has four
  bits but three-bit values: 0 to 7.
- IFP R47 defaults to 68, but its fields add up to 4: 68.
- IFP R142 and R146 differ in decimal and hexadecimal: the decimal, 0xBA1E and 0xBF1E.
- IFP R84 and R85 default to other values than Table 18's default column: both read as *gamma* 0.6,
  which writes Table 18's.
- IFP R55 is a white balance word in Table 6 and the frame-rate floor in Table 16: the latter.
- IFP R8[0] is called a horizontal shift but described by rows, and R8[1] the reverse: as the
  mirroring recipe pairs them.
- Saturation ends at 125% in the overview and at 150% in Table 7: 150%.
- RGB555's second byte starts G4 G3 G2 in Table 4: G5 G4 G3.
- QQVGA is said to need IFP R170 = 20: 120. Registers 105 to 125 are printed as 69-8D: 69-7D.
- Core R13 is reserved in Table 8 and the soft reset in Table 9: the soft reset.
- Table 8 forbids changing core R6 and R7, which Table 15 changes: they may change.
- Mirroring keeps its colours by core R32 bits 5 and 7 (Table 9) or by IFP R8 bits 0 and 1
  (Appendix B): the latter, and never both.

# MT9D011

A 2-megapixel raw sensor with two contexts and a PLL.

*Clock*
	*master_clock* takes the closest legal M, N and P, from 36 to 40 MHz, and powers the PLL up
	in the sheet's order; a request for CLKIN bypasses it. *standby* bypasses the PLL and brings
	it back. *readout* (or *adcs*) and *pixel_clock* slow the port.

*Picture*
	There is no resizer. *size* takes the largest *skip* that fits, keeps *binning*, and centres
	the window. Both contexts share that window, so the other one's size changes too. *zoom* is
	1, 2, 4, 8 or 16: *size* stays, and a snapshot drops the repeated pixels. *pan* moves the
	window itself, so it counts from the default picture's top left. *border*, *dark_rows_shown*
	and *dark_columns_shown* add pixels.

*Timing*
	Controls raise horizontal blanking to the minima of Tables 9 and 10, and leave it there.
	Exposure counts rows, so set *exposure* with or after anything that changes the row time.
	*shutter_delay_time* and *extra_delay_time* trim by less than a row. *gain* follows Table 12
	to 15.875, and doubles digitally from there to 31.75.

*Shutter and flash*
	*global_delay*, *global_exposure*, *global_end*, *strobe_start*, *strobe_end*, *flash_start*
	and *flash_end* time a global reset, and *run global_reset* starts one. *flash*,
	*flash_repeat* and *xenon_time* serve the rolling shutter. The simulator shows neither.

*Voltages*
	*vrefd*, *reference_low*, *reference_high*, *offset_range* and each colour's offset, such as
	*offset_voltage_red*, are in volts.
	So are *ain1* to *ain3*, once *analog_inputs* is on; they are single samples and
	include the ADC's offset of 10 to 20 mV.

*Two sensors*
	After a reset, *run two_sensors* with *--standby-gpio* wired to one of them moves the other
	to the second address.

The sheet has no register tables. These rest on the MT9D111 and are unverified: the positions of M,
N and P; the bits of *flash*, *line_valid*, *pixclk_edge* and *auto_black_level*; the bit that
starts a global reset; which register holds which analog input; how the counts of dark rows and
columns are encoded; and the least vertical blanking. No
source gives the value that turns *anti_eclipse* off, or registers for test patterns or for the
anti-aliasing that the sheet lists, other than binning. The chip has no automatic exposure, white
balance or flicker control.

Misprints: Table 4 has Reg0xF2[3] backwards, and gives 6 pixel clocks as 12 master clocks. The
global reset starts in Reg0xC0, very likely, not Reg0x0C. Green2's gain is Reg0x2E, not Reg0x2D. Row
mirror is in Reg0x20 for both contexts. STROBE is disabled by Reg0xC3 and Reg0xC4, presumably, not
by FLASH's Reg0xC5 and Reg0xC6. Table 17's PLL example breaks the sheet's own limits.

# SEE ALSO

*imagerctl*(1), *imagerctl-profile*(5), *imagerctl-wiring*(7)
