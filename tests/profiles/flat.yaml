# No such chip exists. Its shape: 8-bit addresses, 16-bit values, no pages, RGB.
format: 1
name: flat
bus: {addresses: [0x4C]}
identity:
  title: Made-up sensor without pages
  version: {address: 0x00, value: 0x7E57}
clock: 27MHz
registers:
  0x00: {name: chip_version, access: ro, default: 0x7E57}
  0x03: {name: rows, default: 96}
  0x04: {name: columns, default: 128}
  0x0B: {name: shutter, default: 480}
controls:
  format: {choices: {rgb565: {when: "true"}}}
output: {width: columns, height: rows}
