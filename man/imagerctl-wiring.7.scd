imagerctl-wiring(7)

# NAME

imagerctl-wiring - from a bare sensor board to a picture

# DESCRIPTION

A sensor needs power, a clock and an I2C bus to answer, and a capture bridge on its parallel port to
give a picture. imagerctl supplies neither power nor clock. GPIO lines for RESET#, STANDBY and OE#
are optional.

*Nothing on this page was tried on hardware.* It follows the data sheets, and the source and
documentation of Linux's drivers. Check voltages and ball numbers in the sheet of your own part.

# PINS

|[ *Pin*
:[ *MT9M111*
:[ *MT9V112*
:[ *MT9V111*
:[ *MT9D011*
|  Core, V
:  2.5-3.1
:  1.8 or 2.8
:  2.55-3.05
:  1.7-1.9
|  I/O, V
:  1.8-3.1
:  1.7-3.1
:  as core
:  1.7-3.1
|  Analog, V
:  as core
:  2.5-3.1
:  2.55-3.05
:  2.5-3.1
|  CLKIN, MHz
:  2-54
:  2-27
:  up to 27
:  4-40
|  Assumed, MHz
:  54
:  24
:  12
:  36
|  SADDR high
:  0x5d
:  0x5d
:  0x5c
:  0x5d
|  SADDR low
:  0x48
:  0x48
:  0x48
:  0x48
|  OE#
:  yes
:  none
:  yes
:  none
|  Data lines
:  8
:  8
:  8
:  10

Addresses are 7-bit; the sheets write 0xBA, 0xB8 and 0x90.

Levels
	*None of the four is made for 3.3 V logic.* Keep every input at the sensor's I/O supply,
	SCLK, SDATA and CLKIN included, through level shifters if the host's differs. A module may
	have its own regulators and shifters. Leave no input open.

SCLK, SDATA
	To the I2C bus, with pull-ups to the I/O supply. The sheets suggest 1.5 kilohms, or more on a
	slow bus. Look for pull-ups to 3.3 V that the host's board already has.

SADDR
	Strap it high or low. Thermometers and power chips often sit at 0x48.

RESET#
	Active low. Pull it up, and pulse it once the supplies are steady and CLKIN runs: by
	*--reset-gpio*, or by the board's own reset circuit.

STANDBY
	Active high. Pull it down; *--standby-gpio* names its line.

OE#
	Active low. Pull it down; *--oe-gpio* names its line.

Factory pins
	To digital ground: TEST_EN (MT9M111), TEST_ENABLE (MT9V112), SCAN_EN (MT9V111), TEST and MODE
	(MT9D011). The MT9V111's ADC_TEST goes to VAAPIX.

DOUT, PIXCLK, FRAME_VALID, LINE_VALID
	To the bridge. The two sync lines are active high. The MT9M111's and MT9V112's DOUT_LSB0 and
	DOUT_LSB1 can stay open. An 8-bit bridge takes the MT9D011's DOUT9 to DOUT2. *pixclk_edge* chooses
	the edge to sample on.

Fit the pull resistors even where a GPIO line drives the pin. Some hosts let a line float once
imagerctl exits, which would reset the sensor or put it to sleep; *--hold* is the stopgap.

# THE CLOCK

CLKIN comes from an oscillator, or from a clock output of the host that the device tree turns on.
Do not expect an answer on I2C without it. An output that belongs to a capture bridge may run only
while the video node is open.

Give the true frequency with *--clock*, or every time and rate is off by the same factor. *doctor*
measures it from the frame rate. Only the MT9D011 has a PLL, which *master_clock* sets. Above 13.5 MHz
the MT9V111 needs a register changed, which *fps* does. If the bridge or the wires cannot keep up,
lower CLKIN.

# FIRST STEPS

Load the kernel's i2c-dev module. *probe* with no bus then lists the adapters, and *gpioinfo*(1) the
lines. Describe the board once, here in variables, or else in a bench file:

```
export IMAGERCTL_BUS=1 IMAGERCTL_CLOCK=27MHz
export IMAGERCTL_RESET_GPIO=gpiochip0:17
export IMAGERCTL_STANDBY_GPIO=gpiochip0:27
imagerctl reset
imagerctl probe
imagerctl status
export IMAGERCTL_CAPTURE=/dev/video0
imagerctl snapshot --set test_pattern=bars -o bars.png
imagerctl snapshot --set test_pattern=off -o first.jpg
```

The bars need no lens and no light; the MT9D011 has none. When a step fails or a picture looks wrong,
this names the cause, down to the data line; see *imagerctl-doctor*(7):

```
imagerctl -b 1 --capture /dev/video0 doctor
```

# CAPTURE BRIDGES

imagerctl always needs the sensor's bus as a _/dev/i2c-N_, and sets the sensor up itself. *--capture*
says where the pixels arrive.

## A byte stream

An FPGA or a USB FIFO that hands over the port's bytes needs no sensor driver. Name its character
device, or a FIFO, or pipe its reader into *--capture -*. Turn sync codes on where the sensor has
them, so that a lost byte costs one frame and not all later ones; the bridge must then pass the bytes
outside LINE_VALID too. See *BYTE STREAMS* in *imagerctl*(1).

```
imagerctl -b 1 --capture /dev/ttyUSB0 snapshot \\
    --set sync_codes=on -o first.png
```

Bytes that were recorded some other way, by a logic analyser for one, need no bus. *doctor* works out
their size and format, and *decode* makes the picture:

```
imagerctl doctor frame.raw
imagerctl decode frame.raw --size 1280x1024 --format uyvy -o f.png
```

## A V4L2 node that leaves the sensor alone

This works as it is, single- or multi-planar, if the node grants the sensor's size and format. One
way to get such a node on an SoC is a dummy sensor driver, which only declares formats. Mainline Linux
has no general one, and imagerctl brings none.

## An SoC's camera interface

*These capture only while a kernel driver is bound to the sensor.* Without one:

|< *Bridge*
:[ *What happens*
|  Atmel ISI, Microchip ISC, sun4i CSI
:  no video node
|  AM437x VPFE, Renesas CEU and VIN, PXA
:  no video node
|  STM32 DCMI
:  the node does not open
|  i.MX6UL and i.MX7 CSI
:  streaming fails (EPIPE)
|  sun6i CSI
:  no link (ENOLINK)
|  OMAP3 ISP
:  no media device

Linux has the drivers *mt9m111* and *mt9v111*. The first refuses the MT9V112 and the MT9D011 by their
chip version, so those two need a dummy driver or a byte stream.

With a driver bound, give *--force*. The driver keeps the sensor off while the node is closed, and may
reset it when the node is opened or started, so an earlier *set* is lost. Put the settings into the
capture, with *--set* or *--run*. Leave out the GPIO options for lines that the driver owns.

```
imagerctl -b 1 --force --capture /dev/video0 snapshot \\
    --set exposure=20ms -o first.jpg
```

The *mt9m111* driver offers 10-bit Bayer only as two bytes a pixel, which the DCMI does not take.

## Bridges that change the bytes

This is from their drivers' source in Linux 6.1 and 6.12.

Atmel ISI
	It takes YCbCr as *format=yuyv*, and no RGB. It reads the order that the sensor's driver lists
	first, which its node does not tell. With the *mt9v111* driver that is UYVY, and *the picture
	comes out with luma and chroma exchanged*: save it raw, and *decode --format uyvy*.

em28xx, R-Car VIN
	They take YCbCr only as *format=uyvy*, and no RGB. An em28xx takes an MT9M111 only at 640x512,
	so give *--context a*; it misreads that sensor's Bayer formats.

i.MX6UL and i.MX7 CSI
	They store 8 bits of raw Bayer, though they list deeper formats.

AM437x VPFE
	On a 10-bit bus it stores two bytes a clock, and it compresses *bggr8*. imagerctl allows for
	neither.

sun4i CSI
	It delivers only planar YUV, which imagerctl does not read.

## Pad formats

imagerctl sets the format of the video node alone. On the three bridges below, first set the pads to
the size and format that the sensor will send, or streaming fails with EPIPE or EINVAL. A snapshot is taken in
context B, which *status --context b* shows. *media-ctl -p* lists your kernel's entities; a sensor's
is its driver, bus and address. These lines are for an MT9M111 at 0x5d on bus 1.

On the i.MX6UL and i.MX6ULL, the sensor's pad, which media-ctl copies to the sink pad of *csi*:

```
media-ctl -V \\
    '"mt9m111 1-005d":0 [fmt:UYVY8_2X8/1280x1024 field:none]'
```

The i.MX7 has *csi-mux* in between. Enable the link from the sensor to it with *media-ctl -l*, and
after the sensor's pad set the multiplexer's source:

```
media-ctl -V '"csi-mux":2 [fmt:UYVY8_2X8/1280x1024 field:none]'
```

On the Microchip ISC, the sensor's pad and the scaler's sink, which older kernels call
*atmel_isc_scaler*. Only the SAMA7G5 has UYVY; the SAMA5D2 needs YUYV8_2X8 and *format=yuyv*:

```
media-ctl -V '"microchip_isc_scaler":0 [fmt:UYVY8_2X8/1280x1024]'
```

On the sun6i CSI, the sensor's pad and, where the kernel has that entity, the bridge's sink:

```
media-ctl -V '"sun6i-csi-bridge":0 [fmt:UYVY8_2X8/1280x1024]'
```

Other values of the *format* control have these names on a pad:

|[ *format*
:[ *On the pads*
|  uyvy, yuyv
:  UYVY8_2X8, YUYV8_2X8
|  vyuy, yvyu
:  VYUY8_2X8, YVYU8_2X8
|  rgb565
:  RGB565_2X8_BE
|  rgb565-le
:  RGB565_2X8_LE
|  bggr8
:  SBGGR8_1X8
|  grbg10
:  SGRBG10_1X10

## What does not work

- An SoC's camera interface with no sensor driver bound.
- A MIPI CSI-2 input, such as the Raspberry Pi's camera connector: these sensors are parallel.
- A webcam, or a UVC bridge whose firmware keeps the sensor's bus to itself. With no _/dev/i2c-N_,
  only *decode* and *doctor* _FILE_ are of use.
- Reading the data lines through GPIO. imagerctl has no such capture.

# FROM OTHER TOOLS

For an MT9M111 at 0x5d on bus 1. The right column follows *imagerctl -b 1*, and the board's GPIO and
capture options. i2c-tools show and take words with their bytes swapped, and leave the page to you;
imagerctl uses the data sheet's values, and selects the page and puts it back.

|< *Habit*
:[ *imagerctl*
|  i2cdetect -y 1
:  probe
|  i2cget -y 1 0x5d 0x09 w
:  get R9:0
|  i2cset -y 1 0x5d 0x09 0x8402 w
:  set R9:0=0x0284
|  i2cset -y -m 0x0040 1 0x5d 0x06 0 w
:  set 'R6:1[14]=0'
|  i2cset -y 1 0x5d 0xf0 0x0100 w
:  get --page 1 0x06
|  i2cdump -y 1 0x5d w
:  dump --page 0
|  gpioset gpiochip0 17=0
:  reset --hard
|  gpioset gpiochip0 27=1
:  standby on --hard
|  v4l2-ctl --all
:  status
|  v4l2-ctl --list-ctrls
:  describe
|  v4l2-ctl -c horizontal_flip=1
:  set mirror=on
|  v4l2-ctl -v width=320,height=240
:  set size=320x240
|  v4l2-ctl -p 15
:  set fps=15
|  v4l2-ctl --stream-mmap --stream-to=f
:  snapshot -o f.raw

*reset* makes the whole pulse. The *gpioset* lines are those of libgpiod 1.6. A table that *i2cdump*
printed is a saved dump, for *--bus*, *diff* and *run*; *dump --as i2ctransfer* goes the other way.

# SEE ALSO

*imagerctl*(1), *imagerctl-doctor*(7), *imagerctl-sensors*(7), *media-ctl*(1)
