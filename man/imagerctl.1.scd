imagerctl(1)

# NAME

imagerctl - identify, reset, configure and capture from parallel-port image sensors

# SYNOPSIS

*imagerctl* [_OPTION_...] _COMMAND_ [_OPERAND_...]

# DESCRIPTION

imagerctl takes a sensor from "nothing answers" to a correct picture, over i2c-dev, GPIO lines and a
capture bridge. It knows the MT9M111, MT9V112, MT9V111 and MT9D011 from their profiles; see
*imagerctl-profile*(5). None of it has run on silicon yet: it is tested against the data sheets'
figures, a simulator, and a real kernel with emulated chips.

```
imagerctl -b 1 --reset-gpio gpiochip0:17 \\
    --standby-gpio gpiochip0:27 reset
imagerctl -b 1 probe
imagerctl -b 1 dump
imagerctl -b 1 set shutter_width=0x284 'R6:1[14]=0'
imagerctl -b 1 context b
imagerctl -b 1 --capture /dev/video0 snapshot -o first.jpg
```

With no hardware, write *-b sim:mt9m111* for *-b 1* and leave *--capture* out. For a bare board, start
with *imagerctl-wiring*(7).

# COMMANDS

## probe [--all]

Identifies the chips at the sensors' addresses on a bus. A chip that is not a known sensor is shown
with its ID, and a known relative by name. With no bus, lists the adapters and touches none;
*--all* searches each. Exits 3 unless it finds a sensor.

## dump [NAME...]

Shows registers with their fields, named values and defaults, or only those named. Names may hold
\* and ?, and a control stands for the registers behind it. A value that differs from its default
is marked with \*. Where no source gives a default, it shows as ? and nothing is marked.

Two addresses with *-* or *..* between them, such as *R0:1-R15:1*, stand for the registers that the
profile lists in that range.

*--page* _PAGE_
	Only that page, by number or name.

*--changed*
	Only registers that differ from a known default.

*--watch* [*--interval* _TIME_] [*--all*]
	Prints changes as *diff* does, each with the time of day, until Ctrl-C. It polls every 200 ms
	unless *--interval* says, and frees the bus in between, so *set* works from another terminal.
	What automatic loops move is shown; counters and triggers only when named or with *--all*.
	With *--json*, each poll that finds a change is one line, whose "time" is in seconds since
	1970. Not for scripts.

*--as* _KIND_
	Prints the writes that would restore those registers; see *EXPORTS*.

## get NAME...

Prints bare values, one a line: a register as 0x0284, a field in decimal, a control with its unit.
If one cannot be read, none is printed.

*--page* _PAGE_
	The page of addresses that are given without one.

*--context* *a*|*b*
	The context of controls and switched names, instead of the active one.

## set NAME=VALUE...

Writes in the order given, reads each write back, and shows old and new with every field that
changed. A value is decimal, 0x hexadecimal, 0b binary, one of the field's named values, or for a
single bit *on* or *off*. A write that does not stick is exit 1, and a note names any automatic loop
that will overwrite one. Takes *--page* and *--context* as *get* does, and in a dry run *--as*; see
*EXPORTS*.

## context [a|b]

Prints *a*, *b* or *mixed*, or switches with a restart of the frame. Other bits of the context
register, such as a flash's, stay. On a sensor without contexts it says so and exits 2. A dry run takes
*--as*.

## snapshot -o FILE

Captures a frame or a clip; see *OUTPUT FILES*. Size, byte order, range and Bayer phase come from the
sensor's registers. On a sensor with contexts it switches to B, captures, and puts the context back,
also after a failure or Ctrl-C. The file appears whole or not at all.

A kernel driver may reset the sensor when its video node is opened or started. So imagerctl starts
the stream first, then writes registers, reads the mode back, and compares it with what the bridge
granted. A disagreement is exit 4 and shows both sides.

V4L2 has no name for 8+2 Bayer or for some RGB orders. They are captured as YUYV or another format of
two bytes a pixel, which needs a bridge that stores bytes as they come. One that offers only Bayer
formats is refused, and so are the Atmel ISI, the em28xx and the R-Car VIN, which convert what they
get. Those three take no RGB either; see *imagerctl-wiring*(7).

*-o*, *--output* _FILE_
	Where to write; *-* is standard output. Optional with *--stats* or *--preview*.

*--as* _KIND_, *--quality* _N_, *--develop* *auto*|*none*
	See *OUTPUT FILES*.

*--stats*, *--preview*
	Measure the frame, or draw it in the terminal; see *STATISTICS AND PREVIEW*.

*--count* _N_
	Frames to take; 0 runs until Ctrl-C, closes the file and exits 0. During a clip the bus is free,
	so *set* works from another terminal; a change of mode ends the clip with exit 4. A frame
	that comes while the output is busy is dropped and counted. The report gives frames, drops, and
	the measured rate beside the one that the registers predict. Where a bridge does not number
	the frames that it drops, its timestamps give the count; what it loses while it has buffers
	to spare goes uncounted.

*--context* *a*|*b*|*current*
	The context to capture in.

*--set* _NAME_=_VALUE_
	Written once the stream is on, in that context, and left so. May repeat.

*--run* _FILE_|_PRESET_ [*--preset* _NAME_]
	Run as by *run* once the stream is on, before any *--set*.

*--skip* _N_
	Frames to drop first. By default, those that the sensor says are invalid and a few more while
	auto exposure is on; none from a file or a pipe.

*--timeout* _TIME_
	For each frame. By default 2 s and four frame times.

## status

One screen: power, clock, context, size, format, frame rate, exposure, gain, the sensor's other
controls as far as they fit (*--json* has all), and the rules that are broken now. *--context* shows
the idle context's values.

## decode FILE -o FILE

Turns raw frames into pictures or a clip, with no hardware; _FILE_ may be *-*. With the sidecar that
*snapshot* wrote (_x.raw.json_, or else _x.json_) it needs no options, and those given override it.
All frames go to an output that holds many, and the first to a single picture; *--skip* _N_ and
*--count* _N_ choose others. A file that is not a whole number of frames is exit 2, with the sizes
that would fit. *--output*, *--as*, *--quality*, *--develop*, *--stats* and *--preview* work as for
*snapshot*.

*--size* _WxH_, *--format* _FORMAT_
	What the frames are. See *PIXEL FORMATS*.

*--codes*
	Find the frames, and their size, by embedded sync codes.

*--stride* _BYTES_
	From one row to the next, where rows are padded.

*--range* *full*|*limited*
	Of YCbCr; by default limited.

*--timeout* _TIME_
	For each frame from a pipe; by default a day.

## reset [--soft|--hard] [--hold]

Resets by the RESET# pin where one is wired (*--hard*), else by register (*--soft*). By pin it
releases STANDBY first if that is wired, works on a sensor that does not answer yet, and fails
unless the sensor answers afterwards. The pin is pulsed even when the bus is stuck, since the sensor
may be what holds it. *--hold* is as for *standby*. A dry run takes *--as*.

## standby [on|off] [--soft|--hard] [--hold]

Enters or leaves standby, by pin where one is wired, else by register. *standby off* alone undoes
both kinds. With no operand, prints *on* or *off* by the registers. A dry run takes *--as*.

A GPIO line's level is certain only while a process holds it; some boards let it float afterwards.
imagerctl says so, and with *--hold* stays until Ctrl-C, leaving the bus free for other commands.

## describe [NAME|WORD]

Says what the profile knows of a name, and how sure it is, or searches names and descriptions for a
word. It uses no hardware, and looks in all profiles unless *--sensor* or a simulated bus names one.
With no operand it sums up the sensor. Takes *--page*.

## run FILE|PRESET|-

Runs a script (see *SCRIPTS*), a vendor's _.ini_ or _.cfg_ file (see *VENDOR FILES*) or one of the
profile's presets, which *describe* lists and explains; or restores a saved dump (see *SAVED DUMPS*).
A dry run takes *--as*; see *EXPORTS*.

*--context* *a*|*b*
	The context that a profile's preset acts on.

*--preset* _NAME_
	The part of a vendor's file to run.

*--page* _PAGE_
	The page that text from *i2cdump* shows.

*--tap*
	Prints each check as a TAP test, for *prove*(1), and all else as comments.

*--junit* _FILE_
	Writes each check as a JUnit test case. A run that stops early still leaves a valid report,
	which fails. A report from the simulator says so.

## check EXPR...

Tests each expression, shows the actual values behind it, and exits 1 if any is false. Expressions
have C's operators, any name, and numbers with units; see *imagerctl-profile*(5). A bare 0x105 is a
number there, and the register is R0x105.

*frame.mean*, *frame.stddev*, *frame.red*, *frame.green*, *frame.blue*, *frame.clipped* and
*frame.sharpness* are the statistics of one fresh frame, in the active context. *frame.fps* and
*frame.dropped* are measured over ten frames. Takes *--page* and *--context* as *get* does, *--skip*
and *--timeout* as *snapshot* does, and *--tap* and *--junit* as *run* does.

## diff A [B]

Compares two saved dumps, which needs no bus, or one with the sensor. Controls come first
(*mirror: off -> on*), then registers with their fields. Exits 1 when they differ; otherwise it
prints nothing. In a script it counts as a check.

Counters, triggers, and the registers of an automatic loop that runs on either side are left out,
and a note says how many. A register that only one of two dumps holds is a difference. Against the
sensor, what the dump holds is compared, and a note counts the rest.

*--all*
	Leave nothing out.

*--page* _PAGE_
	The page that text from *i2cdump* shows.

## doctor [FILE]

Finds out why there is no answer, no frame or a wrong picture, rung by rung from the adapter up, and
puts back what it changes. Each finding has an id, the evidence and what to try next; any finding
means exit 1. A raw _FILE_ is examined offline, and takes *decode*'s *--size*, *--format*,
*--stride*, *--range* and *--codes*. *--skip* and *--timeout* are as for *snapshot*. See
*imagerctl-doctor*(7).

*--context* *a*|*b*
	The context to capture in; else the active one.

*--reset*
	Reset the sensor first. Without this it is never reset.

*--report* _FILE_
	Save findings, versions, registers and a frame, for a bug report.

## wait EXPR

Tests an expression every 10 ms until it is true, and exits 1 if it is not after *--timeout*, by
default 1 s. Takes *--page*, *--context* and *--skip*.

## sleep TIME

Waits; this is for scripts.

## profile list|check [FILE...]

Lists the profiles, or validates some, by name or path; by default all.

## sim reset|scene [PICTURE]|fault [FAULT...]

Switches the simulated board off and on, or points it at a PNG or JPEG. *sim scene* alone brings the
built-in scene back.

*sim fault* _NAME_[=_ARGUMENT_]... gives the board faults, which last until *sim fault none* or
*sim reset*; alone, it lists the active and the possible ones. *IMAGERCTL_SIM_FAULT* adds faults for
one process. See *imagerctl-doctor*(7).

# OPTIONS

Options stand before or after the command. Those that describe the board are also environment
variables (*IMAGERCTL_BUS*, *IMAGERCTL_RESET_GPIO* and so on) and keys of a bench file. A flag beats
a variable, which beats the file; an empty value unsets.

*-b*, *--bus* _BUS_
	*1*, */dev/i2c-1* or an adapter's name; or a simulated board such as *sim:mt9m111* or
	*sim:mt9m111@0x5d,mt9v112@0x48*.

	Or the path of a saved dump, on which *dump*, *get*, *status*, *check*, *context*, *probe*,
	*describe* and any dry run of a write work offline, with the dump's clock unless *--clock* is
	given. Asking for a register that it lacks exits 2, and *status* shows what depends on one as
	unknown. Writes, pins and frames exit 2.

*-a*, *--address* _ADDRESS_
	7-bit. The data sheets' 8-bit forms (0xBA, 0x90, 0xB8) are understood. Left out, all of the
	sensors' addresses are tried, and exactly one sensor must answer.

*-s*, *--sensor* _PROFILE_
	A profile's name or path. Left out, the sensor is identified.

*--clock* _FREQUENCY_
	CLKIN, such as 54MHz. Left out, the profile's nominal clock is assumed, and a note says so.

*--reset-gpio* _LINE_, *--standby-gpio* _LINE_, *--oe-gpio* _LINE_
	*gpiochip0:17*, or a line's name. The profile knows each pin's polarity; append *:inverted*
	where the board has an inverter in between.

*--capture* _SOURCE_
	A V4L2 node; or a file, FIFO or character device that carries the port's bytes; or *-*.

*--bench* _FILE_
	The bench file. By default _$XDG_CONFIG_HOME/imagerctl/bench.yaml_, or else
	_/etc/imagerctl/bench.yaml_. Paths in it are relative to it.

```
format: 1
bus: 1
clock: 27MHz
reset-gpio: gpiochip0:17
capture: /dev/video0
```

These apply to every command:

*--json*
	Prints the result as one JSON object.

*-n*, *--dry-run*
	Prints writes and pin changes instead of making them. Reads happen, with the page selection
	that they need.

*--trace*
	Prints each transfer on standard error, with the register's name.

*-f*, *--force*
	Goes on past a bound driver, a wrong version, a rule, or a read-only mark.

*-q*, *--quiet*
	Drops notes and reports of what was done. Answers and errors stay.

*-h*, *--help*; *--version*
	Print help, also for a command, or the version.

# NAMES

Names are in any letter case, and share one namespace.

- Registers and fields: *shutter_width*, *operating_mode.ae_enable*, or a field alone where it is
  unique. Any register takes a range of bits: *read_mode_b[3:2]*.
- The data sheets' notation: *R9:0*, *R0x09:0*, *R200:2*, *R13:0[2]*, *R46:ifp[7:0]*, *Reg0x0D[10]*,
  and *0x105*, where the first of three digits is the page. A page is the value that selects it, or
  its name. An address with no page is refused on a sensor with pages, unless it is the same on all
  or *--page* is given.
- Switched names, such as *hblank* and *read_mode*: whichever of two registers the context selects.
- Controls, such as *width*, *format*, *row_time* and *frame_time*. *describe* lists a sensor's.

# CONTROLS

A control is a feature in the user's units, with the same name on every sensor that has it.
*get* and *set* take controls as they take registers, and *describe* lists a sensor's.

```
imagerctl -b sim:mt9m111 set exposure=10ms gain=2 size=qvga fps=30
imagerctl -b sim:mt9m111 set --context b format=rgb565 mirror=on
imagerctl -b sim:mt9d011 --clock 12MHz set master_clock=36MHz
```

*set* finds the legal setting closest to each request, and prints what was asked, what was reached
and the registers that moved. A request outside the reachable range by more than 1% is exit 2, with
that range. Controls in one *set* are solved together, in any order, after any registers that it
names. They act on the active context, or on the one that *--context* names. A control turns off the
automatic loops that would overwrite it, and says so.

A time or a voltage needs its unit: *10ms*, *'10 ms'*, *10000us*, *0.01s* and *1/100s* are one value.
Times and rates follow from CLKIN, so give *--clock*. A *window* with no *+X+Y* is centred.

The data sheets' limits are rules. *set* refuses to newly break one, and quotes it with the nearest
legal value; *--force* goes on. A rule that is already broken blocks nothing, and *status* lists it.

# CHIPS WITH NO PROFILE

*--sensor raw8x16*, *raw8x8*, *raw16x8* and *raw16x16* (bits of a register address, bits of a value)
give *get*, *set*, *dump*, *diff* and *run* on any chip, by address alone: *0x09*, *R9*,
*0x3012[7:4]*. Nothing identifies the chip, so *--address* is required. A bound driver, or no answer
to a read of register 0, still stops the command. Be sure of the widths: to a chip with 8-bit
addresses, even a read with a 16-bit one is a write.

*dump* needs a range, such as *0x00-0x1F*, and reads each address in it on its own. A *set* that reads
back differently is exit 1; for bits that clear themselves, *--force* makes that a note. *run* with a saved dump writes the registers that
differ, in order of address. Pages are unknown: set the page register yourself, and put it back.

*snapshot*, *status*, *context*, *reset*, *standby* and most of *doctor* need a profile, and
*imagerctl-profile*(5) walks through writing one. A profile with 16-bit register addresses is tried
on a real bus only when *--sensor* names it.

# OUTPUT FILES

*snapshot* and *decode* go by the name's ending, or by *--as* _KIND_.

*jpeg*, *png*
	One picture. *--quality* _N_ is JPEG's, from 1 to 100; by default 90.

*dng*
	One Bayer or grey frame, with its exact samples.

*raw*
	The frames' untouched bytes, one after the other. The sidecar _FILE.json_ holds the mode, the
	frame rate, exposure, gain and every register, so it is a saved dump too.

*y4m*, *mjpeg*
	A clip. Only y4m records the frame rate.

A name with *%d* or *%04d* in it, such as _frame-%04d.jpg_, gives a file for each frame, from 1.
For Bayer frames and *--develop*, see *RAW DEVELOPMENT AND METADATA*.

Standard output gets JPEG, or y4m when *--count* is not 1, and is refused if it is a terminal. The
report then goes to standard error, as it does for _/dev/stdout_. A reader that leaves ends the
command quietly with exit 0, and after a signal one that takes nothing for a second is given up.
For a live view:

```
imagerctl snapshot --count 0 -o - | ffplay -
```

When frames stop early (exit 4), those that are complete are kept. When a file cannot be written
(exit 5), what was there before stays as it was.

A file is private until it is whole. One that replaces another takes its mode and, where the user may
give it, its owner. A device, a FIFO or a name such as _/dev/stdout_ is written in place, with no
sidecar. In a shared directory such as _/tmp_, another user's link or file is refused with exit 5.

# PIXEL FORMATS

These are the values of the *format* control, as far as a sensor has them, and of *--format*, which
also takes a V4L2 fourcc such as *BA10*.

*uyvy*, *vyuy*, *yuyv*, *yvyu*
	YCbCr 4:2:2, named by the order of its bytes.

*rgb565*, *rgb555*, *rgb444x*, *rgbx444*
	Two bytes a pixel, the high one first; x is four unused bits. With bgr for rgb, as in *bgr565*,
	red and blue change places. With -le, as in *rgb565-le*, the low byte is first.

*grbg8*, *grbg10*, *grbg12*, *grbg16*
	Bayer, named by its first two rows, so also *rggb8*, *gbrg8*, *bggr8* and so on. Over 8 bits, a
	sample is at the low end of a little-endian word.

*grbg8+2*, *grbg10p*
	10-bit Bayer: bits 9 to 2 and then a byte with bits 1 and 0; or four samples in five bytes.

*grey8*, *grey10*, *grey10p*, *grey12*, *grey16*
	Monochrome, packed as Bayer is.

The control also takes raw, and on some sensors bayer: unprocessed and processed Bayer, in the phase
that the window gives.

# RAW DEVELOPMENT AND METADATA

Raw frames get a black level, a white balance, the sRGB gamma and a gradient-corrected demosaic.
The balance follows the brightest parts of the scene that could be grey. It removes a green cast,
such as a bare sensor has, and any strong one; a mild cast of another colour is taken for the
scene's own. No colour matrix is applied. With *--develop none*, and for processed Bayer, samples
are only demosaiced and scaled to 8 bits.

A DNG holds the exact Bayer or grey samples, with the black level and the balance as tags. Its
colour matrix is that of sRGB, not a calibration. Raw converters take the samples for linear, so
they show processed Bayer too pale. LibRaw opens nothing under 22 pixels a side.

JPEG, PNG and DNG files carry EXIF with the sensor, the exposure time and the gain, where known. A
gain of 1 is written as ISO 100, which is no measure of sensitivity. The description of a simulated
picture says that it is one.

# STATISTICS AND PREVIEW

*--stats* measures the frame as the sensor sent it, on a scale of 0 to 255. Raw samples are scaled
linearly from the black level to full scale, with no white balance and no gamma. So twice the
exposure gives twice the mean, a colour gain shows in its own channel, and the figures are lower
than the developed picture looks. A Bayer cell of two pixels by two counts as one pixel. YCbCr and
RGB frames are measured as 8-bit RGB, with whatever gamma the sensor applied.

*mean*, *stddev*
	The mean and the standard deviation of luma: 0.299 red + 0.587 green + 0.114 blue.

*red*, *green*, *blue*
	The mean of each channel.

*clipped*
	The share of pixels with any channel at 254 or more: a percentage in text, and a fraction in
	JSON. A fully saturated colour counts too.

*sharpness*
	The root mean square of the luma gradient between cells of two pixels by two, in percent of the
	mean. An estimate of the noise is taken off, so that exposure and gain change it little. It
	peaks at best focus. Compare it only for one scene, size and format, with little clipped.
	A weave of a few pixels that fills the frame can be taken for noise.

*histogram*
	The number of pixels in each of 64 equal steps of luma. The bars' heights go by the square root.

With *--json* these are the members of "stats".

*--preview* draws the developed picture to fit the terminal, or 80 by 24 characters where the size
is unknown. It uses half blocks in 256 colours, or in true colour if *COLORTERM* is truecolor or
24bit. It uses plain characters off a terminal, with *NO_COLOR*, with a *TERM* of dumb or vt100 and
the like, and where the locale is not UTF-8. With *--json* it goes to standard error.

For a clip, or with *--count 0*, both are redrawn in place up to ten times a second, and less often
on a slow link. "best" is the highest sharpness so far: turn the lens past the peak, then back until
the bar is full. Off a terminal each frame gives one line of figures, and a picture is printed each
second. With *--json --stats* each frame gives one line with "frame" (from 1) and "stats", which
then has "best_sharpness" too; the result is the last line.

# BYTE STREAMS

Frames can come as plain bytes from a file, a FIFO, a character device or
standard input (*-*). A serial port is put in raw mode at the speed that it has.

Without sync codes, frames are told apart by counting bytes. The stream must
start with a frame, and a lost byte cannot be noticed: it shifts every later
frame. A writer that cannot wait may lose bytes while imagerctl is busy, so a
pipe's buffer is enlarged as far as _/proc/sys/fs/pipe-max-size_ allows, up to
4 MiB. *decode* refuses a file that is not a whole number of frames, and lists
sizes that would fit.

Sync codes (FF 00 00 and a fourth byte) are used when the sensor's registers
turn them on, or with *decode --codes*. The stream may then start anywhere, and
may hold blanking bytes. These kinds are recognised by themselves:

- 80 and 9D around a line, with AB and B6 around blanking lines or frames.
- 80 and 90 around a line, with A0 and B0 around a frame.
- Line codes alone, if the gap between frames is longer than that between lines
  by more than a line. Without such a gap the stream is refused.

A frame with a line of the wrong length, or the wrong number of lines, is dropped
and counted; the next whole frame is used. The part of a frame that the stream
starts in is no loss. Codes cannot reveal changed bytes, or the loss of exactly a
frame's length.

*--codes* without *--size* measures the first frames, and keeps them. On a live
stream it waits up to 5 seconds for the width and 5 more for the height. RGB and
raw pixels can look like codes: they do no harm once the size is known, so give
*--size* if the measured one is wrong. With a known size, three frames in a row
of one other size are an error that shows both sizes (eight, once a good frame
has come).

# SCRIPTS

A script holds one command a line, as typed after *imagerctl*, with a shell's quotes and *#*
comments but none of its expansions. Options that describe the board belong to *run*; a line may have
its own *--force* or *--quiet*. This is a whole camera test:

```
# camera.test
reset
set exposure=10ms gain=2 size=qvga
check 'width == 320' 'fps > 14.9'
check 'frame.mean > 40' 'frame.clipped < 0.2' 'frame.dropped == 0'
snapshot --context current -o camera.jpg
```

```
imagerctl -b sim:mt9m111 run camera.test --junit camera.xml
```

A file is rehearsed whole before its first write, so an unknown name, a value out of range or a
broken rule on any line is exit 2, with file and line and nothing written. The one exception is a
first line of *reset* or *standby* for a sensor that does not answer until then. The script
identifies the sensor once, and holds the bus and the pins to its end.

A script can write files, so read one before you run it as root. Profiles, dumps and vendor files
cannot, and a file named _.ini_, _.cfg_, _.json_, _.yaml_ or _.yml_ is never taken for a script.

A failed *check* does not stop a script, so that one report shows them all; the run then exits 1.
Any other failure stops it, a *wait* that times out included, and the error names the last line that
took effect. With *--json* the result has "results", one for each line.

*run -* reads standard input and answers each command as it comes, so that a test framework can keep
it open; with *--json* each answer is one line. A line that fails does not end it. It exits with the
status of the first one that did.

Scripts, vendor files, bench files, profiles and dumps may have a byte-order mark, be UTF-16, end
their lines in any way, and hold the odd spaces, dashes and quotes of text pasted from a PDF. A
decimal comma or a leading zero is refused, since it can be read in two ways.

# SAVED DUMPS

What *dump --json* prints is the saved form, whole or in part; a raw file's sidecar is one too.
Only these keys are needed, in any letter case:

```
{"schema": 1, "sensor": "mt9m111", "registers": [
  {"page": 0, "address": 9, "value": 644}
]}
```

The table that *i2cdump -y* _BUS_ _ADDRESS_ *w* prints is a dump too, with or without *-r*. Its
words are byte-swapped, and imagerctl swaps them back; XXXX counts as not read. The page is the one
that the table's page register shows, or else *--page*. One file may hold a table for each page.
With no sensor at hand, the version word or *--sensor* tells the chip. Keep the table's spaces: in a
range, they alone give the first word's address.

A dump that is truncated, damaged, of another sensor or of a newer schema is refused with its line,
and nothing is written.

*run* _DUMP_ restores the registers that the dump holds, in this order:

. The sensor is woken, its PLL is bypassed and powered down, and the automatic loops are stopped,
  each only if the dump holds registers that call for it.
. The registers are written, a global gain before the colour gains.
. Loops and PLL return to their saved state, the PLL with time to lock before it is used.
. The context is set, with a restart.
. A sensor that was saved in soft standby goes back to it.

Resets, triggers and a hold on changes are not replayed. The sensor keeps its address and its page.
Nothing is written that is read-only, that changes by itself, or that the profile does not list; a
reserved register is written only if it differs. A rule that the dump breaks is a warning.

# VENDOR FILES

*run* and *snapshot --run* take Aptina DevWare _.ini_ and ArduCAM _.cfg_ files.

```
imagerctl run sensor.ini    # lists the presets; needs no hardware
imagerctl -b 1 run sensor.ini --preset 'VGA 30 fps'
imagerctl -b 1 run camera.cfg --preset dev3/inf2
```

All that will run is checked before the first write. It is then sent as written: in order, with its
repeats, and even to read-only, reserved and unlisted addresses, each with a note that names the
line. The data sheet's limits are judged at the end, and a broken one is a note too. Listed registers
are read back, except on a page that the file holds in reset. If a write does not stick, the file
still runs to its end, and the exit status is 1; where an automatic loop rewrites the register, it is
only a note. After a bus failure or a signal, the message names the last line to take effect.

Comments start with *;* or *//*, or are whole lines that start with *#*.

A file starts on the page that the sensor has after reset. A line that gives a page, names a register
or writes the page register selects that page for the lines after it. The page found is restored.

A file for another sensor is refused. That is told by *TYPE* and *I2C_ADDR*, or by an _.ini_ whose
opening comments name another known sensor and not this one; *--force* overrides these. It does not
override an *I2C_MODE*, a page, an address or a value that the sensor cannot have.

## DevWare .ini

*REG* = [_PAGE_,] _ADDRESS_, _VALUE_; *REG_BURST* = _ADDRESS_, _VALUE_...
	Writes a register, or consecutive ones, a transfer each.

*BITFIELD* = [_PAGE_,] _ADDRESS_, _MASK_, _VALUE_; *FIELD_WR* = _REGISTER_, [_FIELD_,] _VALUE_
	Writes some bits; _VALUE_ counts from the lowest of them. Names are those that *describe* knows,
	which may not be the vendor's.

*DELAY* = _MS_
	Waits, for an hour at most.

*LOAD* = _PRESET_
	Runs another preset of the file, up to 16 deep. Repeats may add 1 MiB of text to the file.

*POLL_REG* = [_PAGE_,] _ADDRESS_, _MASK_, _CONDITION_, DELAY=_MS_, TIMEOUT=_TRIES_
	Waits _while_ the condition, such as *!=0*, holds. When the tries run out, the file stops with
	status 1. *POLL_FIELD* is the same with _REGISTER_, [_FIELD_].

*STATE* = Sensor Reset, 1 and then 0
	At the second line, resets the sensor as *reset* does: by RESET# if it is wired, else by register.

Other *STATE* lines, *XMCLK*, *IMAGE*, *SERIAL_REG*, *VAR* and *VAR8* are not sent, with a note. Any
other key is an error.

## ArduCAM .cfg

The *REG* and *DELAY* lines of each plain *[register parameter]* section run. *--preset dev3/inf2*
adds the sections qualified *[dev3][inf2]*, in the file's order. *VRCMD* lines, *[control parameter]*,
and *REG* lines after a change of *I2C_ADDR* or *I2C_MODE* are never sent. With *I2C_MODE = 0*, a
16-bit sensor takes pairs of lines: the high byte, and then the low one to its low-byte register.

# EXPORTS

*dump --as* _KIND_ prints the writes that restore the selected registers, in the order in which
*run* restores a saved dump. With *--dry-run*, *set*, *run*, *context*, *reset* and *standby* take the
same *--as*, and print only what they would do. So *run* converts between formats, and this gives a
driver its table, with what was asked and reached in a comment:

```
imagerctl -b sim:mt9m111 -n set fps=30 size=qvga --as c
```

*script*
	For *run*. Lines have *--force*, since a state on the way may break a rule.

*ini*
	One DevWare preset. Waits are rounded up to milliseconds.

*c*
	A table that needs no header, with rows for writes, page selects and waits.

*i2ctransfer*
	A shell script, whose arguments are the bus number and the address; the present ones are the
	defaults. It checks by reads that the chip is the right one, selects pages, follows an address
	swap and puts the page back. It does not take the bus lock, and reads nothing back.

*csv*
	A row for each action. For *dump*, a row for each selected register, with its default.

*json*, *text*
	As with and without *--json*.

Each of the first five names the sensor and says whether it was simulated; all but *csv* start with a
format version. A dry run exports whole words, so the bits that it does not set are those of the
sensor that it ran on. The exception is the bit that moves a chip to its other address: unless the
run changes it, *script*, *ini* and *i2ctransfer* leave it as they find it.

*dump --changed* leaves out registers with no known default, so its export may not be the whole state.

A reset by pin becomes *reset --hard* in a script and *STATE = Sensor Reset* in an ini file. Other pin
changes become comments, or warnings from the shell script. A *check* or *wait* is not exported.

# THE SIMULATOR

A bus named *sim:*... is a board with those sensors on it, which follows their profiles byte by byte.
It takes any names for its GPIO lines and brings its own capture. It is never a default, and its
results say that they are simulated. Each board keeps its state between commands; see *FILES*.
Where a reset value is unknown, the
simulator assumes one; that is never shown as a default.

# COMPLETION

In bash, zsh and fish, Tab completes commands, options, buses, GPIO lines, sensors, presets,
registers, fields, controls and, after _NAME_=, named values. Fields appear once a letter is typed;
after a register and *[* come its fields' bits (zsh needs the bracket quoted, as it does to run the
line). *set* is offered only what can be set, and reserved names are left out.

The names are those of the sensor that *-s* or *-b* names, anywhere on the line, in the environment
or in the bench file. Completion never touches a bus or a pin, so on a real bus with no *-s* it
offers the names of every sound profile, your own too. While the bench file or the named profile is
broken it offers nothing; *profile check* says why.

Under _/usr_ and _/usr/local_ a new shell finds the scripts: bash through the bash-completion
package, zsh after *compinit*. Otherwise, below the prefix's _share_, source
_bash-completion/completions/imagerctl_ or _fish/vendor_completions.d/imagerctl.fish_, or put
_zsh/site-functions_ in *fpath*.

# WHAT PROTECTS THE HARDWARE

. Until reads alone say that a chip is a known sensor, it is sent nothing but a register pointer.
  Thermometers and power chips share these addresses. A sensor left on a page that does not show
  its version is told by a fingerprint of other registers. When that cannot decide, *--sensor*
  permits one page write, and a wrong version still stops the command unless forced.
. The page is left as it was found, after errors and signals too, since Linux's drivers cache it.
. A bound kernel driver stops the command. Unbind it, or use *--force*.
. Every operand is resolved before the first write.
. Fields are read-modify-write, self-clearing bits are not written back, and a burst covers only
  listed registers.
. Each write is read back, and its stable, writable bits compared. A failed read is never data.
. One command uses a bus at a time, by *flock*(2) on its device. See *RELIABILITY*.
. A line is requested with its level, and only by the commands that need it. The drivers of the CP2112, the MCP2221, Zynq and Amlogic make a line an output first, so it may show its earlier level for a moment.
. A write that would move the sensor onto another chip's address is refused.

# RELIABILITY

The tests that follow run on the simulator unless they say otherwise. None has run on silicon.

## Bus faults

A failed transfer is tried three times in all, and retries are reported: in a note, and in JSON as
"retries". A write is sent only once if it is a trigger, a reset or an address swap, or goes to a
register or changes a bit that the profile does not describe; with a raw profile that is every
write. Linux itself may start a transfer again after a lost arbitration.

A command that cannot go on says what was written, perhaps written and not written, and whether the
sensor may be left in reset or on another page. With the adapters of the common SoCs, a time-out is
reported as a stuck bus. Others, such as the CP2112 and i2c-gpio, report a held line and an empty
address alike. A chip that misses all three attempts at its first transfer also looks like an empty
address, so give *--address* on a bus with two sensors.

## Signals

After SIGINT, SIGTERM, SIGHUP or SIGPIPE, the page and the context are as they were, RESET# is
released and no partial file remains. A sequence that stops releases the pins that it would have
released. A script's finished lines stand, *standby on* too, since waking a sensor could drive a
shared data bus; the error then says that STANDBY is left asserted. SIGKILL can leave another page
or context selected and a temporary file behind, and the next command works; if a sequence was
holding the sensor in reset or standby, that command must be *reset*.

## The sweeps

A sweep runs a command again and again from the same board, with a fault at each point in turn. A
case is one command on one board. Each transfer fails once, three times in a row, and from there on,
each before and after the chip took it; only the silent second sensor above is left out. The signals
go to *set*, *run*, *snapshot* and *doctor*; at system calls the four take turns.

|[ *Fault*
:] *Cases*
:] *Runs*
:] *Runs in CI*
|  A failed transfer
:  178
:  49,056
:  4,043
|  Each of the four signals at a transfer or frame
:  21
:  8,408
:  494
|  One of them at a system call
:  21
:  5,229
:  35
|  SIGKILL at a transfer or frame
:  21
:  2,102
:  103

Every run gave the right result, or a failure with a true account. The number of system calls varies
a little. The whole takes up to half an hour on two x86-64 cores, so CI takes some of the cases on
one sensor only, and in each case evenly spaced points and every write to a register that holds a
trigger. This runs the whole:

```
IMAGERCTL_SWEEP_ALL=1 tests/run \\
    tests/cli/test_bus_faults.py tests/cli/test_signals.py
```

## Several processes on one bus

A command that finds the bus in use names the process that holds it after a second, and gives up with
exit 3 after 10 s, or after *IMAGERCTL_LOCK_TIMEOUT*. Other programs can take part through *flock*(1).
A script, and an open *run -*, hold the bus to their end; a clip elsewhere then waits for it too.

Outside a script, a capture frees the bus during a clip, when the registers say that the frames to skip
or one frame take over 2 s, and once it has waited that long for a frame. It then reads the size, format and context again, each second and before it keeps a
single picture; a change is exit 4. The exposure and gain on record are those from before the first
frame kept. Captures from one sensor take turns: the second waits as for the bus, and then exits 4.
In a script it does not wait.

Eight processes that make 200 field writes each, on three pages and in shared registers, lose none;
nor do four that make three each on a real kernel's i2c-dev:

```
tests/run tests/cli/test_concurrency.py tests/kernel/test_sharing.py
```

## Fuzzing and sanitizers

*tests/fuzz/run* gives ten minutes of libFuzzer, under AddressSanitizer and
UndefinedBehaviorSanitizer, to each of eight parsers: names and values, expressions, profiles,
scripts, vendor files, dumps, sidecars and sync codes. Inputs grow from the project's own samples to
at most 8 KiB, and profiles to 64 KiB. A crash, a leak, a hang or a refusal without a message is a
finding. Scripts and vendor files are parsed there, and not run. With at least ten minutes of an
x86-64 core each, the targets took from 1 to 14 million inputs, 41 million in all, and none was a
finding.

CI replays the samples, and runs the unit and command tests again under both sanitizers, each
command test on a sample of its cases, and without the install test, the sweep of system calls and
the statistical sweeps of *doctor*. Clips, the only threaded path, also run under ThreadSanitizer.

# LIMITS

Input past one of these is exit 2, with the limit in the message. For profiles, for YAML, which covers
bench files too, and for expressions, see *LIMITS* in *imagerctl-profile*(5).

Text files
	32 MiB and 1000000 lines a file, and 64 KiB a line.

Dumps and sidecars
	200000 values, nested 32 deep. A dump is 4 MiB at most, not counting a report's frame. A
	sidecar's "sensor" has 1024 bytes.

Scripts
	They run each other 8 deep, and 1000 times in all.

Vendor files
	*LOAD* goes 16 deep, and its repeats add 1 MiB. A preset has 1000000 writes.

Frames
	16384 pixels a side, 67108864 pixels, and 256 MiB with padding. A JPEG for *sim scene* has 500
	scans.

Arithmetic
	Division by zero, overflow, a shift outside 0 to 63, and a whole number of 2^53 or more that is
	typed or given to a bit operator are errors.

A command lists its first 10000 actions and counts the rest, in JSON as "unlisted_actions". Exports
hold them all.

Within the limits, cost grows no faster than the input. In *meson test --benchmark*, on two x86-64
cores, ten times the usual size takes this much longer: 9.3 times for a script of 100,000 lines, 2.9
for as many vendor lines, 4.0 for a profile of 5,000 registers, and 6.7 for a frame of 10,240 rows.

# OUTPUT

Results go to standard output, and notes and errors to standard error. Colour is used only on a
terminal, and never with *NO_COLOR*.

With *--json* the result is one object with "schema": 1, and numbers in base units (seconds, hertz,
volts). On failure it has "error", with "status", "message" and "hint". Where a sensor was used it
has "sensor", "bus", "address" and "simulated"; "actions" lists the writes, waits and pin changes,
and "notes" the notes. Later versions may add keys.

Each command adds these keys, where they apply:

*probe*
	"devices", each with "bus", "address", "sensor", "chip_version", "driver", "relative" and
	"description".

*dump*
	"registers", each with "page", "address", "name", "value", "default", "changed" and "access";
	"pages", "address_bits", "value_bits", "clock" and "clock_assumed".

*get*
	"values", by each name as typed, and "text", the lines that it would print.

*set*
	"controls", by name. Each write in "actions" has "page", "address", "name", "old" and "new".

*context*
	"context".

*snapshot*, *decode*
	"output", "kind", "size", "width", "height", "format", "frames", "dropped", "fps" (measured),
	"predicted_fps" and "stats"; and "context" or "input".

*status*
	"power", "clock", "clock_assumed", "context", "size", "format", "fps", "exposure", "gain",
	"broken_rules" and "warnings"; all "controls" by name, and their "text".

*reset*, *standby*
	"by", which tells pin from register, and "standby".

*describe*
	"entries" for a name, or "matches" for a word, each with "sensor", "kind", "name" and "doc".

*run*
	"results" for a script, each with "line", "command" and that command's keys; "dump" for a dump.

*check*, *wait*
	"checks", each with "expression", "passed", "values" and "actual"; and "waited".

*diff*
	"differ", "from", "to", "controls", "registers", "only_from", "only_to", "value_bits", and the
	counts "left_out" and "not_compared".

*doctor*
	"findings"; "rungs", each with "name", "outcome" and "detail"; "size", "format", "context" and
	"fps"; for a file, "range" and "decode".

*sleep*
	Only its wait in "actions", with "seconds".

*profile*
	"profiles" or "checked", each with "name" and "path"; "raw" lists the stand-ins for chips with
	no profile.

*sim*
	"power_cycled", "scene", or "faults" and "possible".

# EXIT STATUS

*0*
	Done.

*1*
	The answer is no: a check failed, a wait ran out, a write did not stick, dumps differ, or
	*doctor* found a fault.

*2*
	Bad usage or input. Nothing was written.

*3*
	The bus, a pin or the sensor failed, or no sensor was found.

*4*
	The capture failed.

*5*
	The output could not be written.

After a signal, imagerctl puts everything back and then dies of that signal.

# ENVIRONMENT

*IMAGERCTL_BUS*, *IMAGERCTL_ADDRESS*, *IMAGERCTL_SENSOR*, *IMAGERCTL_CLOCK*, *IMAGERCTL_CAPTURE*
	As the options of those names.

*IMAGERCTL_RESET_GPIO*, *IMAGERCTL_STANDBY_GPIO*, *IMAGERCTL_OE_GPIO*, *IMAGERCTL_BENCH*
	Likewise.

*IMAGERCTL_PROFILE_PATH*
	Directories of profiles, between colons. They come before the installed ones.

*IMAGERCTL_LOCK_TIMEOUT*
	How long to wait for another process, such as *500ms*; by default 10 s.

*IMAGERCTL_SIM_DIR*, *IMAGERCTL_SIM_FAULT*
	Where simulated boards keep their state, and faults for this process alone.

*NO_COLOR*, *TERM*, *COLORTERM*
	Whether colour is used, and how much of it in a preview.

# FILES

_$XDG_CONFIG_HOME_ is _~/.config_ unless it is set.

_$XDG_CONFIG_HOME/imagerctl/bench.yaml_, or else _/etc/imagerctl/bench.yaml_
	The bench file.

_$XDG_CONFIG_HOME/imagerctl/profiles_
	Your own profiles, which come before the installed ones. *profile list* shows each one's path.

_$XDG_RUNTIME_DIR/imagerctl_, or else _$TMPDIR/imagerctl-UID_, by default in _/tmp_
	The simulated boards.

# INSTALLATION

The README gives the commands, for *meson install* and for a Debian package. Either installs the
program, its profiles in _share/imagerctl/profiles_, these pages, and completion for bash, zsh and
fish. Nothing refers to the source afterwards. Bash needs the package bash-completion, and zsh
needs *compinit* in _.zshrc_.

Building takes a C compiler, meson, ninja, pkg-config, libgpiod, libi2c, libjpeg, json-c, libpng and
libyaml. These options of *meson setup* ask for more:

*-Dman=enabled*
	Build the man pages, with scdoc. By default they are built if scdoc is there.

*-Dtests=true*
	Build the tests, with Check.

The package is built without the tests, and with the pages unless *dpkg-buildpackage* is given
*-Pnodoc*. To remove imagerctl, run *sudo apt remove imagerctl*, or *sudo ninja uninstall* in the
build directory.

# PLATFORMS

CI builds without warnings with gcc and clang on x86-64, and with gcc for 64-bit and 32-bit ARM.
For ARM it runs the unit tests, and the way from reset to a picture on the simulator, under
qemu-user. Nothing has run on an ARM board. *tests/cross/run arm64* or *armhf* does the same on
Debian, and leaves the program in _build-arm64_ or _build-armhf_. It fetches the target's libraries
into _~/.cache/imagerctl_, and adds no architecture to dpkg.

The loops over pixels are plain C that the compiler turns into NEON. On 64-bit ARM it always does.
On 32-bit ARM, if _/proc/cpuinfo_ lists neon, give *meson setup* the option *-Dc_args=-mfpu=neon*,
or put *-mfpu=neon* in a cross file's *c_args*. The armhf build of *tests/cross/run* has it, and so
needs a processor with NEON. A cross file with no *exe_wrapper* gives a program that starts more
slowly, since the profiles cannot be parsed during the build.

meson takes the libgpiod that pkg-config finds, 1.6 or 2.x; *PKG_CONFIG_PATH* names another. 1.6
needs a kernel with CONFIG_GPIO_CDEV_V1, and 2.x needs Linux 5.10. CI runs the pin tests on a real
kernel with 1.6.3. They were also run once with 2.0 and with 2.3, on x86-64.

# ACCESS WITHOUT ROOT

imagerctl needs only to read and write the device files that it is given. The simulator needs none.

[[ *Device*
:[ *Group*
:[ *Set up by*
|  /dev/i2c-N
:  i2c
:  the package i2c-tools
|  /dev/gpiochipN
:  gpio
:  you, on Debian
|  /dev/videoN
:  video
:  udev

Raspberry Pi OS has all three. Where *ls -l* shows a device in the group root, put these rules in
_/etc/udev/rules.d/60-imagerctl.rules_:

```
SUBSYSTEM=="i2c-dev", GROUP="i2c", MODE="0660"
SUBSYSTEM=="gpio", KERNEL=="gpiochip*", GROUP="gpio", MODE="0660"
```

Then make the groups, join them, and apply the rules:

```
sudo groupadd --force --system i2c
sudo groupadd --force --system gpio
sudo usermod -aG i2c,gpio,video "$USER"
sudo udevadm control --reload
sudo udevadm trigger
```

Log in again; *id* should list the groups. Their members can reach every bus and pin, those of the
board's power supply too, which is why the package installs no rule of its own.

If there is no _/dev/i2c-N_ at all, load the kernel's module, now and at each boot:

```
sudo modprobe i2c-dev
echo i2c-dev | sudo tee /etc/modules-load.d/i2c-dev.conf
```

A serial port that carries frames is usually in the group dialout.

# SEE ALSO

*imagerctl-wiring*(7), *imagerctl-doctor*(7), *imagerctl-sensors*(7), *imagerctl-profile*(5),
*i2cdetect*(8), *gpioinfo*(1), *v4l2-ctl*(1)
