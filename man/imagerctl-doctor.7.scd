imagerctl-doctor(7)

# NAME

imagerctl-doctor - how imagerctl finds out why there is no answer, no frame or a wrong picture

# DESCRIPTION

*imagerctl doctor* examines a bench, and *imagerctl doctor* _FILE_ a raw capture. Each fault is a
finding with an id, the evidence and what to try next. With none the exit status is 0, else 1.

# THE LADDER

Each rung is *passed*, *failed*, *cannot tell* or *not tried*, with the reason. The ladder stops where
it cannot go on. The ids of each rung's findings are in bold.

adapter
	*no-adapter*, *no-permission*; *bus-busy* when another program keeps the lock.

driver
	*driver-bound*. The chip is then not touched, unless with *--force*.

pins
	*no-line*, *line-busy*. Lines are looked at, not requested, so a real line's level is not known.

reset
	Only with *--reset*, which resets the sensor as *reset* does. *reset-failed*.

answer
	*no-answer*, *held-in-reset*; *other-strap* when the sensor is not at the given *--address*. If
	nothing answers, one byte is read from each free address, with none sent, to find other chips.
	0x0C and 0x69, where even that can do harm, are left out.

identity
	*swapped-id*, *relative*, *wrong-sensor*, *undecided-chip*, *unknown-chip*. The ladder stops
	there, and the chip's settings are not written.

bus quality
	The chip version is read 100 times: *unsteady-reads*, with the "rate". A 1 is walked through the
	profile's *scratch* register: *stuck-bit*, with the "bits". Even one transfer that worked only on
	a retry is *marginal-bus*.

power
	*held-in-reset*, *in-standby*, *outputs-off*, or *not-sending* for another reason in the registers.

rules
	*broken-rule*, for each of the data sheet's limits that the registers break.

frames
	*no-capture-device*, *no-frames*, *dropped-frames*. This needs *--capture*, and takes *--skip* and
	*--timeout* as *snapshot* does. Frames come from the active context, or from the one that
	*--context* names. If the bridge refuses the active mode, context B is tried, as it is the
	snapshot's.

size
	*wrong-size*: the bridge grants another mode or refuses this one, or a file is no whole number of
	frames.

rate
	*wrong-clock*, with the true "clock": the median of nine frame intervals is over 2% from what the
	registers give, PLL and exposure included, for the stated or the assumed CLKIN. A bridge that
	skips frames without counting them looks like a slower clock. Files and pipes have no rate.

data bus, picture
	See below. Where the scene is black or cannot tell, the sensor's *column_ramp* test pattern is
	tried, if it has one and sends YCbCr at least 256 pixels wide. The ramp does not tell a stuck D0
	or D7 from a shifted bus, and names neither.

A bus that stops working on any rung, or while *--report* reads the registers, is *bus-failure*.
The scratch register, test pattern, context and page are put back, also after an error or a signal;
*not-put-back* says when the bus did not allow that.
OE# is asserted for the capture if *--oe-gpio* names it, and is released again only if
it was known to be released before. A dry run tries no test write and no frames. Of a saved dump,
power and rules are judged.

# THE DATA BUS

One frame is judged by what each line does and by how alike neighbouring pixels are, never against
a stored pattern. Aim at a well-lit scene with shading and some highlights. D0 is the lowest bit of
the port's bytes, or of the sample where a bridge stores 10 bits or more in words or packs them.
Each finding has *lines*.

*stuck-line*
	A line never changes, and the picture jumps where it should. *level* is low or high.

*shorted-lines*
	Two lines never differ, and the picture jumps where they should.

*swapped-lines*, *reversed-bus*
	Undoing that gives a clearly smoother picture than any other exchange, or none.

*shifted-bus*
	Each bit arrives *shift* lines too high (too low, if negative); *lines* are left empty.

The rung says "cannot tell" for a flat, dark or two-shade scene, for bars and ramps without noise,
for 8 bits scaled up to more, and when noise hides the order of the lowest lines. It looks for one
fault at a time.

In Bayer and grey frames some faults look alike. A shift by one line can pass for the empty line
being stuck, and the reverse. A shift down shows only in highlights that clip at a half or a quarter
of full scale, so a picture that software has scaled down just so is reported as shifted.

# THE PICTURE

The checks run in the order below and stop at the first fault, so mend it and run *doctor* again.
The data bus is judged after *black*: the first four faults leave the bits without meaning, and a
faulty line could pass for any of the rest. A picture under 32 pixels wide or high is not judged.

*line-length*
	Rows repeat at another distance than the size says, which shears the picture. The finding
	gives the true length as "width" in pixels and as "stride" in bytes. If the extra bytes never
	change they are padding ("padded"): keep the width and give *--stride*. A flat scene shows no
	rows.

*luma-chroma*
	In a YCbCr frame the bytes taken for luma behave as chroma: the picture is green and pink. A
	slip of one byte before the first row looks the same. The remedy names the format that fits.
	The data cannot tell Cb from Cr.

*byte-slip*
	RGB or raw pixels of more than a byte are smooth only when they start at another byte; or, in
	these and YCbCr, the bytes fall out of step in mid-frame, near "row". A slip in a format of one
	byte a pixel only moves the picture and its Bayer phase, and is not found.

*black*
	No part is brighter than 20 of 255, and the parts differ by 3 or less (1 in linear raw). A dim
	scene that has detail passes.

*saturated*
	Three quarters of the pixels or more are at full white.

*frozen*
	The last frames are the same byte for byte. A test pattern may repeat, and so may a file whose
	picture has no noise and never moved. It takes two frames.

*flicker*
	Smooth bands of brightness, "period_rows" apart. On a bench the row time gives "mains" (50 or
	60) and the "exposure" in seconds that cures them. Bands that roll from frame to frame are
	the surest sign. Bands that stand still count only if about two or more are in view and have
	the period of the mains or, in a file, three or more lie over a scene with other detail. So
	hard-edged stripes pass, but soft, even ones across a whole scene can be taken for flicker,
	and faint bands that stand still over a busy scene are missed.

*exposure-moving*
	Most of the picture grew brighter or darker together, by 2% or more over the last four frames,
	and had not stopped. It takes two frames.

# RAW FILES

*imagerctl doctor* _FILE_ examines the data bus and the picture in the first
four frames of a raw capture, and needs no bus. It takes the sidecar and the
*--size*, *--format*, *--stride*, *--range*, *--codes* and *--skip* of *decode*.
Of a pipe (*-*) it reads the first 24 MB.

What is not stated is worked out from the bytes, on the rung *layout*: sync
codes; the width, from the distance at which the bytes resemble each other; the
height, from where the picture comes again; and the format in which neighbouring
pixels agree best, with exchanged or reversed lines allowed for. The result has
*size*, *format*, *cannot_tell*, and in *decode* the command to paste.

The bytes cannot tell Cb from Cr or red from blue, so doctor names the other
format to try. A scene without black or white passes for limited range, and
padding passes for picture. A clip whose rows are all alike shows no height,
and *size* is then null. A stuck, shorted or shifted line can make one format
look like another, so give *--format* where you know it.

*not-a-frame*
	Noise, text, or a known kind of file such as a JPEG. *size* and *format*
	are null.

*flat-frame*
	No detail from which to find a size. *size* and *format* are null.

*line-length*, *wrong-size*
	The stated width, or height, is not the file's. The finding gives the true
	size, at which the frames are then examined.

*cut-short*
	The file ends inside a frame.

*sync-codes*
	The file has sync codes, and *--codes* was not given.

A file of under 1024 bytes is refused, with exit status 2.

# REPORTS

*--report* _FILE_ saves one JSON file to attach to a bug report. It holds "report": 1 (the version of
this form), the findings and rungs, "versions" (imagerctl, the kernel, and the libraries that it was
built with), the registers, and "frame": the last one examined, or null if there was none. For a raw
file it holds neither registers nor a frame, so attach that file too.

Your user name, the host's name and paths outside _/dev_ and _/sys_ are replaced, in messages too. The
frame shows whatever the camera saw.

A report with registers is a saved dump, for *--bus*, *diff* and *run*. To see its frame:

```
jq -r '.frame.base64[]' report.json | base64 -d > frame.raw
jq '.frame | del(.base64)' report.json > frame.json
imagerctl decode frame.raw -o frame.png
```

# REHEARSING FAULTS

```
imagerctl -b sim:mt9m111 sim fault swapped=2,5 noise=2
imagerctl -b sim:mt9m111 doctor
imagerctl -b sim:mt9m111 sim fault none
```

A simulated board keeps up to 16 faults until *sim fault none* or *sim reset*; resetting the sensor
does not clear them. Faults of lines add up, in the order given; any other replaces the last of its
name. *IMAGERCTL_SIM_FAULT* holds more faults, between spaces, for one process alone. The same
commands after *sim reset* give the same results. A bad fault is exit 2, and changes nothing.

## Data lines

A line is a bit of the port's bytes, D0 being 0, or of the sample where that comes in a word. A fault
of a line that the format does not use does nothing.

*stuck-low*=_N_, *stuck-high*=_N_, *swapped*=_A_,_B_, *reversed*
	A line is always 0 or 1, two are exchanged, or all are in reverse order.

*shorted*=_A_,_B_[,or]
	Both lines carry the AND of the two, or their OR.

*shifted*=+1|+2|-1|-2
	Each bit arrives that many lines higher. The lines left over read 0.

## Frames

Light and noise do not reach a test pattern.

*luma-chroma*, *byte-slip*
	The bytes of each YCbCr pixel are exchanged, or the first byte of each frame is missed.

*line-length*=_N_
	Rows are _N_ pixels longer than the registers say, or shorter if it is negative. The bridge
	still cuts frames of the size that it granted.

*black*, *saturated*, *drifting*
	No light, far too much, or light that changes by 6% a frame, up for 24 frames and then down.

*flicker*=50|60
	Bands from a lamp on such mains, at one *row_time* for each row of the picture, even a scaled
	one. They vanish when the exposure is a multiple of half the mains period.

*noise*=_SIGMA_
	Noise in 255ths of full scale, on raw samples or else on red, green and blue, before any fault
	of the lines.

*frozen*, *no-frames*, *drops*=_N_
	The first frame repeats, none comes, or one in _N_ is lost.

*clock*=_RATE_
	The true CLKIN, which times the frames whatever *--clock* says.

## The board

*no-adapter*, *no-permission*, *driver*=_NAME_
	The bus does not open, or a kernel driver is bound to the sensor.

*busy-line*=reset|standby|oe
	Another program holds that GPIO line.

*held-in-reset*, *held-in-standby*, *outputs-off*
	RESET#, STANDBY or OE# stays at the wrong level however it is driven.

*no-clock*, *other-strap*
	The sensor does not answer, or does so at its other address.

*other-chip*=_ADDRESS_
	A thermometer answers at that 7-bit address. *sim fault* shows how many writes it has had.

*swapped-id*, *chip-id*=_ID_
	The chip ID, and no other register, reads with its bytes exchanged, or as _ID_.

*flaky-reads*=_PERCENT_, *flaky-bus*=_PERCENT_
	That share of reads has one wrong bit, or of transfers is not acknowledged.

*stuck-bit*=_N_
	That bit of each write arrives as 0, except in the page register.

## For sweeps

Each process counts from 1.

*fail-transfer*=_N_[,_COUNT_][,after][,onwards]
	Transfer number _N_, or _COUNT_ in a row from there, is not acknowledged: with *after*, although
	the chip took it; with *onwards*, nor is any later one.

*signal*=_N_,_SIGNAME_
	The process gets INT, TERM, HUP, QUIT, PIPE or KILL at transfer or frame number _N_, counted
	together.

*slow*=_TIME_
	Each transfer takes that long.

# HOW WELL IT WORKS

These figures come from made-up frames; none is from a sensor. Each case is a random view of a
photograph at 320x240, exposed so that 0.2% to 3% clips, with noise of 0.5 to 5 levels in 255. It is
packed as YCbCr, RGB, 8-bit Bayer or 10-bit Bayer, a quarter each, given one fault (the kinds in
turn, on random lines), and passed to *doctor* with its size and format.

On three photographs never used for tuning, 277 of 280 faults (98.9%) were named rightly, and 3
(1.1%) got "cannot tell". On the two used for tuning, 271 of 280 (96.8%) were named rightly, 6 got
"cannot tell", and 3 had the right lines under another fault's name. None was passed, and none was
put on the wrong lines. To repeat this in the source tree:

```
IMAGERCTL_SWEEP=2 python3 -m pytest -s -k the_sweep \\
    tests/cli/test_doctor_lines.py
```

With *-k healthy* and without the variable, 220 healthy frames (ordinary, dark, flat, misty,
saturated, grey, finely textured, gamma-gapped, bars and ramps; some without noise) raised no
data-bus finding: 85 passed, 134 got "cannot tell", and 1 was not tried. With *-k poor*, of 70
faults in such poor scenes 28 were named rightly, 1 had only its lines right, 38 got "cannot tell"
and 3 were not tried. These two sets of scenes were also used for tuning.

# SEE ALSO

*imagerctl*(1), *imagerctl-sensors*(7), *imagerctl-wiring*(7)
