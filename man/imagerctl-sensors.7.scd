imagerctl-sensors(7)

# NAME

imagerctl-sensors - what imagerctl supports of each sensor, and how sure it is

# DESCRIPTION

None of these profiles has been tried on a chip. *imagerctl -s* _SENSOR_ *describe* lists a sensor's
controls and presets, and *describe* _NAME_ explains one and says where the knowledge comes from.

# MT9M111 AND MT9V112

Systems on chip with three register pages and two contexts.

# MT9V111

A VGA system on chip with two register pages and no contexts.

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
	*offset_voltage_red*, are
	in volts. So are *ain1* to *ain3*, once *analog_inputs* is on; they are single samples and
	include the ADC's offset of 10 to 20 mV.

*Two sensors*
	After a reset, *run two_sensors* with *--standby-gpio* wired to one of them moves the other
	to the second address.

The sheet has no register tables. These rest on the MT9D111 and are unverified: the positions of M,
N and P; the bits of *flash*, *line_valid*, *pixclk_edge* and *auto_black_level*; the bit that
starts a global reset; which register holds which analog input; and the least vertical blanking. No
source gives the value that turns *anti_eclipse* off, or registers for test patterns or for the
anti-aliasing that the sheet lists, other than binning. The chip has no automatic exposure, white
balance or flicker control.

Misprints: Table 4 has Reg0xF2[3] backwards, and gives 6 pixel clocks as 12 master clocks. The
global reset starts in Reg0xC0, very likely, not Reg0x0C. Green2's gain is Reg0x2E, not Reg0x2D. Row
mirror is in Reg0x20 for both contexts. STROBE is disabled by Reg0xC3 and Reg0xC4, presumably, not
by FLASH's Reg0xC5 and Reg0xC6. Table 17's PLL example breaks the sheet's own limits.

# SEE ALSO

*imagerctl*(1), *imagerctl-profile*(5)
