imagerctl-profile(5)

# NAME

imagerctl-profile - what imagerctl knows of an image sensor

# DESCRIPTION

A profile is a YAML file, _NAME_.yaml, that describes one sensor. *imagerctl*(1) has no other
knowledge of sensors: it identifies, decodes, configures and simulates one from its profile alone.

Profiles are looked for in the directories of *IMAGERCTL_PROFILE_PATH*, then in
_$XDG_CONFIG_HOME/imagerctl/profiles_, then among the installed ones. *--sensor* also takes a path.
*imagerctl profile check* _FILE_ validates one. Those in a directory's _raw/_ are found by name,
but never tried on a chip.

Loading is strict. An unknown key, a key or name given twice, overlapping fields, a value that does
not fit, a name that nothing defines and a definition that depends on itself are errors, with file
and line. Keys and names may be in any letter case. Names are letters, digits and underscores.
The name of a register, switched name, value or control may not read as a number or an address
(R9), nor be *clock*, *wanted*, *true* or *false*. Indent with spaces. Anchors and aliases work.
Numbers are decimal, *0x* hexadecimal or *0b* binary; a decimal with a leading zero is refused.

Wherever *doc* is allowed it is one sentence in the author's words. Wherever *source* is allowed it
says how sure the fact is: *datasheet*, *driver* (public drivers and their tables) or *sibling*
(inferred from a related chip). A control counts as no surer than the bits that it sets.

# WRITING ONE

The chip in these steps is made up. Its data sheet would say that it answers at 0x4c, has 8-bit
register addresses and 16-bit values, and sends grey pictures. Here it is on bus 1; with no
hardware, save the profile of step 5 and write *-b sim:./demo.yaml* for *-b 1*.

## 1. Talk to the chip

Choose the raw profile with the data sheet's widths, and read the chip's version. Then compare some
registers with the sheet's defaults, and try a write.

```
$ imagerctl -b 1 -s raw8x16 -a 0x4c get 0x00
0x0D31
$ imagerctl -b 1 -s raw8x16 -a 0x4c dump 0x00-0x0F
$ imagerctl -b 1 -s raw8x16 -a 0x4c set 0x0B=240
R0x0B                                    0x01E0 -> 0x00F0
```

## 2. Write the head

Put this in _demo.yaml_. It is enough for *probe* to find the chip. See *THE HEAD* for pages and
pins.

```
format: 1
name: demo
bus: {addresses: [0x4C], address_bits: 8, value_bits: 16}
identity:
  title: A made-up monochrome sensor
  version: {address: 0x00, value: 0x0D31}
```

```
$ imagerctl -b 1 -s ./demo.yaml probe
```

## 3. List the registers

Copy the sheet's table into *registers*, starting with those that you need. Give a *default* only
where the sheet does. *dump --changed* on a chip that was just powered then shows where chip and
profile disagree.

```
$ imagerctl profile check ./demo.yaml
$ imagerctl -b 1 -s ./demo.yaml dump --changed
```

## 4. Add controls, rules and a reset

Turn the sheet's timing formulas into *values* and *controls*, and its limits into *rules*. A
control needs only its formula and the registers that may move; imagerctl finds the setting.

```
$ imagerctl -b 1 -s ./demo.yaml reset --soft
$ imagerctl -b 1 -s ./demo.yaml set size=320x240 exposure=5ms
$ imagerctl -b 1 -s ./demo.yaml get shutter
0x0120
```

## 5. Say what the port sends

A *format* control and the *width* and *height* of *output* make it capture. This is the finished
profile:

```
format: 1
name: demo
bus: {addresses: [0x4C], address_bits: 8, value_bits: 16}
identity:
  title: A made-up monochrome sensor
  version: {address: 0x00, value: 0x0D31}
clock: 24MHz

registers:
  0x00: {name: chip_version, access: ro, default: 0x0D31}
  0x03: {name: rows, bits: "8:0", default: 480}
  0x04: {name: columns, bits: "9:0", default: 640}
  0x05: {name: hblank, bits: "9:0", default: 96, doc: Clocks between rows}
  0x0B: {name: shutter, default: 480, doc: Exposure in rows}
  0x0C:
    name: control
    default: 0x0002
    fields:
      0: {name: reset, access: self-clearing, resets: all}
      1: {name: streaming}
      2: {name: ten_bits}

values:
  row_clocks: columns + hblank
controls:
  size:
    pattern: "#x#"
    parts:
      - {get: columns, solve: [{columns: 2..640}]}
      - {get: rows, solve: [{rows: 2..480}]}
  format: {fields: [ten_bits], choices: {grey8: [0], grey10: [1]}}
  frame_time: {unit: s, get: "max(rows, shutter) * row_clocks / clock"}
  exposure:
    unit: s
    get: shutter * row_clocks / clock
    solve: [{shutter: 1..65535}]
rules:
  - {value: hblank, min: 40, says: Rows need 40 clocks between them}
sequences:
  soft_reset: {steps: [reset = 1, sleep 1ms]}

output:
  width: columns
  height: rows
  silent: [{when: "!streaming", says: streaming is off}]
```

Try it on the simulator, which needs nothing more. On the board, add *--capture*.

```
$ imagerctl -b sim:./demo.yaml snapshot --set size=320x240 -o first.png
```

The simulator believes the profile, so only the chip can show that it is right. Once it is, move the
file to _~/.config/imagerctl/profiles_, and *--sensor* can be left out, unless the chip has 16-bit
register addresses.

# THE HEAD

These four keys must stand in the profile's own file. Put them first: to identify a sensor,
imagerctl reads each profile only until it has seen them.

```
format: 1
name: mt9v111
bus:
  addresses: [0x5C, 0x48]
  address_bits: 8
  value_bits: 16
  page_register: 0x01
  pages: {1: ifp, 4: core}
  low_byte_register: 0x7F
identity:
  title: MT9V111 VGA system-on-chip sensor
  version: {page: core, address: 0x36, value: 0x823A}
  fingerprints:
    ifp: {need: 3, marks: {0x02: 0x006E, 0x03: 0x2923, 0x04: 0x0524, 0x05: ~, 0x09: [146, 147]}}
  pins:
    reset: {active: low, after_assert: 1ms, after_release: 1ms}
    standby: {active: high, after_assert: 2ms, after_release: 1ms}
    oe: {active: low}
```

*format*
	The version of this file format: 1.

*name*
	The sensor's name in *--sensor* and in JSON. In a profile directory it must be the file's.

*bus*
	*addresses* are 7-bit, the usual one first. *address_bits* and *value_bits* are 8 or 16
	(by default 8 and 16); wider ones go high byte first. *pages* maps the value of
	*page_register* to the page's name; the first is the one selected after a reset. Leave both
	out for a sensor without pages. *low_byte_register* takes the second half of a word on
	adapters that move single bytes. Both registers are on every page; list each once at most.

	To a chip with 8-bit register addresses, the second byte of a 16-bit one is a write. So on
	a real bus, a profile with *address_bits: 16* is tried only when *--sensor* names it.

*identity*
	*title* is shown in lists. *pins* gives the control inputs that exist, with the level that
	asserts each and the time to wait after a change.

	*version* is the register that tells the chip, and its value or a list of them; with
	*also_at*, a second address must show it too. Without *version* the chip cannot be
	identified: the profile needs both *--sensor* and *--address*, any chip that answers a read
	of register 0 is taken for it, and *addresses* may be left out.

	A page that does not show the version may have one of the *fingerprints*: *marks* are
	registers that are only read, of which *need* must hold one of the given values before
	imagerctl will write the page register to confirm the version. Neighbouring addresses are
	read in one transfer, and *~* marks one that is read only to keep a run whole.

# SHARING

```
include: [shared/soc-registers.yaml, {file: shared/soc-statistics.yaml, source: sibling}]
amend:
  window_width: {default: 1280}
  "shading_*": {source: driver}
  reset: {fields: {10: {name: swap_address, swaps_address: true}}}
  reset.restart: {source: sibling}
```

*include* names files, relative to the one that includes them or else to a profile directory, that
hold any keys but the head's. Their sections are merged, included files first. A top-level *source*
is the default for all entries of its file; one in the *include* overrides it. A file is included
only once.

*amend* changes registers and fields that an included file defines. Each entry takes that kind's
keys, but for *name*; *fields* adds fields, and *default: ~* takes a default away. Names may hold \*
and ?. An entry that names nothing is an error.

The other top-level keys are *doc*, *clock* (the nominal CLKIN, such as 54MHz), *scratch*, and the
sections below. *scratch* names a plain read-write register through which *doctor* may walk a bit
before it puts the value back: one that has no effect on a running sensor, or only a passing one on
its statistics. Without it, *doctor* does not test writes.

# REGISTERS

```
registers:
  core:
    0x09: {name: shutter_width, bits: "11:0", default: 248, doc: Exposure in rows}
    0x0D:
      name: reset
      fields:
        0: {name: core_reset, resets: [core]}
        "5:4": {name: ramp, default: 0, values: {0: "off", 1: column, 2: row}}
    0x2C: {name: blue_gain, like: green1_gain, default: 0x20}
    0x53-0x55: {name: gamma_#, first: 1, default: [0x1E14, 0x462E, 0x876A]}
    0x5B-0x5E: {reserved: true, access: ro}
```

The first level is the page, by name or number; a sensor without pages leaves that level out. A
range of addresses defines one register for each. In its *name* and *doc*, *#* counts up from
*first* (1 by default); *name* and *default* may also be lists. Registers at consecutive addresses
are read in one burst; an address that is not listed is read only when a user names it.

Keys of a register:

*name*, *doc*, *source*
	A register with *reserved: true* needs no name; it is called reserved_PAGE_ADDRESS, like
	reserved_core_21, or reserved_21 without pages.

*access*
	*rw* (the default), *ro*, *wo*, *self-clearing*, or *unknown*: it may be written, but a
	read-back proves nothing. Fields inherit it.

*bits*
	The bits that exist, where they are fewer than all: _HIGH_:_LOW_, or a list of such.

*default*, *default_source*
	The value after a reset, only where a source states it. *default_source* says how sure
	that is, where it differs from *source*. Defaults of the register and its fields must agree.

*live*
	The sensor changes it on its own, as it does a counter. What is read-only and has no
	default is live without saying so.

*fields*
	A map from a bit or _HIGH_:_LOW_ to a field.

*like*
	Takes *bits*, *access* and the fields of another register. It drops all defaults, the fields'
	too, so give this register its own. Its own *fields* are added.

*view_of*, *shows*
	A write goes to that other register, whole; a read gives the bits of it that are in the
	mask *shows* (all by default). It has that register's fields within the mask, and its
	default.

*also_writes*
	A list of other registers that take the same value.

A field has *name*, *doc*, *source* (by default the register's), *access*, *default*,
*default_source*, *live* and *reserved* (without a name it is reserved_LOWBIT), and:

*values*
	Names for its values. A name may hold any character but space, and must not be a plain
	whole number: write 4x or 50Hz.

*trigger*
	Writing 1 starts something. Like self-clearing and write-only bits, it is written as 0
	when other bits of the register are changed, and is never checked, repeated or restored.

*resets*
	*all*, or a list of pages that are held at their defaults while the field is set. One that
	clears itself resets them once.

*swaps_address*
	While set, the chip answers at the other of its addresses, of which it must have two.

*batches*
	While set, the write waits for a later one without it. When a control writes several such
	registers in a row, imagerctl sets the field in all but the last.

*same_as*
	Another field that is the same bits.

# RELATIVES

*relatives* names chips without a profile, by what they show at an address:

```
relatives:
  MT9V011: {address: 0x00, value: [0x8232, 0x8243]}
```

# CONTEXTS

```
contexts:
  register: context_control
  a: 0x0000
  b: 0x1F0B
  ignore: 0x0800
  restart: context_control.restart
  switched:
    hblank: {a: hblank_a, b: hblank_b, by: context_control.hblank_use_b}
```

A switch writes the bits in which *a* and *b* differ, and sets *restart*. Bits in *ignore* do not
count when telling which context is active. Each *switched* name stands for whichever of its two
registers the field *by* selects, or the one that *--context* names. Fields that both registers have
follow it: read_mode.row_skip.

# EXPRESSIONS

Expressions have C's operators and precedence, on real numbers: *7 / 2* is 3.5, and the bit
operators and *%* take whole numbers. Division by zero and overflow are errors. Numbers may carry
a unit (10ms, 54MHz, 55.5mV) and count in seconds, hertz and volts. Quote an expression that starts
with *!* or holds ": ", or within braces a comma.

Names are registers, fields, switched names, values and controls, and the sheets' notation with its
R (*R0x105*, *R9:0*, *R13:0[2]*). *clock* is CLKIN, *true* is 1 and *false* is 0.

A field with named values and a control can be compared with a value as users type it:
*format == rgb565*, *size != 640x480*. Otherwise a choice counts as the number that it is named
after, as 0 for *off* and *none*, and as not 0 for the rest. An alias compares as equal while its
row holds.

The functions are *min*, *max*, *abs*, *floor*, *ceil*, *round*, *sqrt*, *pow*, *log2*,
*clamp*(_x_, _low_, _high_), *pick*(_index_, _first_, _second_, ...), and *in_a*(_x_) and
*in_b*(_x_), which give _x_ as that context has it.

*values* names expressions and functions. Users can *get* and *check* the former.

```
values:
  row_clocks: (window_width + hblank + 114) * 2
  gain_of(code): ((code >> 8 & 1) + 1) * ((code >> 7 & 1) + 1) * (code & 0x7F) / 32
```

In a message, *{*_EXPR_*}* or *{*_EXPR_ *in* _UNIT_*}* stands for its value.

# SEQUENCES AND PRESETS

```
sequences:
  soft_reset:
    doc: Resets the core, then lets it run.
    steps:
      - reset = 1
      - sleep 1ms
      - reset = 0
      - {if: clock > 13.5MHz, then: [output_control.slow_sampling = 0], else: [note Nothing to do]}
```

A step is _NAME_ *=* _EXPR_ (for a field, also a named value; for a control, the value as users type
it), *sleep* _EXPR_, *run* _SEQUENCE_, *pin* *reset*|*standby*|*oe* *on*|*off*, *note* _MESSAGE_, or
an *if*. A value is rounded, and must fit. imagerctl runs these sequences by name:

*soft_reset*, *soft_standby*, *soft_wake*
	*reset* and *standby* without a pin.

*before_standby*, *after_wake*
	Around standby of either kind.

*presets* have the same form, and are for users to run.

# RESTORE

```
restore:
  - {field: reset.hold_changes, park: 0, back: never}
  - {field: reset.standby, park: 0, wait: 1ms, back: last}
  - {field: pll_bypass, park: 1, guards: [pll_m_n, pll_p]}
  - {field: pll_power_down, park: 1, wait: 1ms, guards: [pll_m_n, pll_p]}
```

While a saved dump is restored, each *field* is kept at the value *park*. Fields are parked in the
order given, those of included files first, and take their saved values in the reverse order, before
the context is set. Controls with *owns* need no entry: they are parked at *off*.

*guards*
	A field is parked if the dump holds its register, or one of these.

*wait*
	Follows each change of the field; 10s at most.

*back*
	*last*: after the context. *never*: the field stays parked.

# CONTROLS

A control gives a feature in the user's units. All take *doc* and *source*. When one command sets
several, they are solved in the profile's order. *before* and *after* are steps around the control's
own writes; notes at the end of *after* wait until all the controls are set.

## Numbers

```
controls:
  row_time: {unit: s, get: row_clocks / clock}
  gain:
    get: gain_of(green1_gain)
    solve: [{global_gain: "0x020..0x03F, 0x0A0..0x0FF, 0x1C0..0x1FF"}]
  fps:
    unit: fps
    get: 1 / frame_time
    aim: 1 / (row_time * (window_height + vblank + 2))
    solve: [{vblank: 0..4095}, {hblank: 0..hblank, vblank: 0..4095}]
```

*unit* is *s*, *Hz*, *fps*, *V* or *%*. *get* is the value. Without *solve* the control is
read-only.

Each entry of *solve* is one search: the registers or fields that may move, each with its values as
rising spans, _FIRST_*..*_LAST_ [*by* _STEP_] or one expression, between commas. The solver finds the
setting that brings *aim* (by default *get*) closest to the request without breaking a rule. Of
equally close ones it takes that which moves the earlier fields least. It tries every value of all
but the last field, so keep those few; *aim* must rise or fall steadily with the last. A span may
depend on the fields before it. A later search is used only when the request is outside all that the
earlier ones reach. A request outside all of them is refused, and with *exact: true* so is one that
cannot be met exactly.

*with* lists assignments that follow each candidate, before *aim* and the rules are evaluated. In
spans, *with*, *aim*, *before* and *after*, *wanted* is the request.

## Several numbers

```
  size:
    pattern: "#x#"
    shorthands: {vga: 640x480, qvga: 320x240}
    parts:
      - {get: width, solve: [{size_x: 2..640}]}
      - {get: height, solve: [{size_y: 2..480}]}
```

Each *#* of *pattern* is one of up to four *parts*, which take *get*, *aim*, *solve* and *with* and
are solved in turn. The requests are *wanted*, *wanted2*, *wanted3* and *wanted4*.

The last parts may have a *default*, which is the request when the user leaves that number out. It
may use registers and the requests before it: *default: (640 - wanted) / 2* centres a window.

If every part has a *full*, users may type *full* to request those expressions' values. Unlike a
shorthand, they may depend on registers.

## Choices

```
  flicker:
    fields: [flicker_enable, flicker_manual, flicker_60hz]
    owns: [shutter_width]
    choices:
      "off": [0, ~, ~]
      auto: [1, 0, ~]
      50: [1, 1, 0]
      60: {set: [1, 1, 1], then: [note Lamps on 50 Hz mains will show bands]}
```

A choice is a row of expressions for the *fields*, where *~* means any. The control reads as the
first row that matches, or as *custom*. In the long form, *when* tells the choice instead of its
row, and must be true once the row is written; *then* are steps that follow; and *alias: true* makes a
choice that can be set but is never read. A control with no *fields* and no *then* is read-only.

*owns* makes the control an automatic loop, which rewrites those registers unless it is *off*.
imagerctl warns of writes to them, and turns the loop off before a control sets one.

## Controls that imagerctl relies on

*format* has choices named after pixel formats, and is needed to capture. *frame_time* gives
time-outs and the predicted rate. *power* (*on*, *standby* or *reset*) is what the registers say of
it. *exposure* and *gain* go into pictures' metadata.

# RULES

```
rules:
  - {value: hblank, min: 202, when: "!read_mode.low_power", says: Full power needs 202 clocks}
  - {value: master_clock, max: 40MHz, unit: Hz, says: The master clock is 40 MHz at most}
  - {must: "!(binning && skip == 16)", says: Binning cannot be combined with 16x skip}
```

A rule has a *value* with *min*, *max* or *multiple_of*, shown in *unit*, or else a condition,
*must*. It applies unless *when* is false. *says* is the message, and *source* how sure it is. A
rule with switched names binds both contexts, unless it has *active_only: true*. With
*advice: true* it only warns.

The solver expects a rule to hold on one side of some value of a search's last field, or else at
least once in every 16 (every 256 for *multiple_of*). Put any other pattern into the spans.

# OUTPUT

*output* tells what the port sends. *width* and *height* are needed to capture. Each key but the
last two is an expression.

*width*, *height*
	The size on the wire, with everything that the keys below take away.

*top*, *left*
	Leading rows and columns that are not picture, such as dark ones.

*repeat*
	Above 1, each pixel comes that many times, and each row is followed by blank ones to match.

*full_range*
	True when YCbCr runs from 0 to 255.

*processed*
	True when Bayer or grey data is already balanced and gamma-corrected.

*black_level*
	Black in raw data, as a share of full scale.

*codes*
	True when sync codes are embedded.

*bad_frames*, *settle_frames*
	How many frames to drop after a change, and how many more for automatic loops to settle.

*code_family*
	*bt656* (the default: 80 and 9D around a line) or *marked* (80 and 90 around a line, A0 and
	B0 around a frame).

*silent*
	A list of *{when:* _EXPR_*, says:* _MESSAGE_*}*: the states in which no frames come.

# SIMULATOR

Nothing in *simulator* is a fact about the chip, and none of it is ever shown as one. Its
expressions may use *pin.reset*, *pin.standby* and *pin.oe*, which are 1 while the pin is asserted.

*assume*
	A map from registers and fields to the values to start from, for bits with no known
	default. The rest start at 0. It may not contradict a default.

*locked*
	A map from registers and fields to a condition under which writes leave them alone.

*silent*
	True when the pins stop the frames.

*view_left*, *view_top*, *view_width*, *view_height*
	The part of the scene that is seen, as shares of it; all of it by default.

*mirror*, *flip*, *negative*
	True when the picture is so.

*red*, *green*, *blue*, *saturation*
	Factors on the scene's light and colour; 1 by default.

*bars*, *ramp*, *flat*
	Test patterns instead of the scene: colour bars when true; a ramp by column (1), row (2) or
	frame (3); a flat grey of that level, above 0 and up to 1.

*each_frame*
	Steps that the sensor itself takes after each frame, which may use *frame.mean* and write
	read-only registers: counters and automatic loops.

# LIMITS

A profile past one of these is refused, with the limit in the message.

Files
	4 MiB a file and 64 KiB a line; 32 files, all regular but for the first, with includes 8 deep.

YAML
	One document, nested 32 deep, with 256 anchors, 16 %TAG lines, and 4096 spaces and line ends
	in a row; 500000 entries and 16 MiB of text once aliases are expanded.

The head
	8 addresses, 16 pages, 64 marks a fingerprint, and waits of 10 s.

Registers
	8192 of them, with names of 63 characters and 256 named values a field. *like* chains 16
	deep. One write changes 32 registers and fields. 128 amendments have wildcards.

Expressions
	Brackets and signs nest 48 deep. With all the values and controls that it names, an expression
	is 256 operations deep and has 100000. A function has 8 parameters; a built-in one takes 64.

Steps
	With all that they run, 32 deep and 100000 in number.

Controls
	256 choices, 32 fields, 4 parts, and 8 registers or fields a search.

# SEE ALSO

*imagerctl*(1)
