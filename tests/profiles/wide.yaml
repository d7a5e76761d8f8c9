# No such chip exists. Its shape: 16-bit addresses, 16-bit values, no pages, raw Bayer.
format: 1
name: wide
bus: {addresses: [0x10, 0x18], address_bits: 16, value_bits: 16}
identity:
  title: Made-up sensor with 16-bit addresses and values
  version: {address: 0x3000, value: 0x2B51}
  pins:
    reset: {active: low}
clock: 24MHz
registers:
  0x3000: {name: chip_version, access: ro, default: 0x2B51}
  0x3002: {name: columns, bits: "9:0", default: 160}
  0x3004: {name: rows, bits: "9:0", default: 120}
  0x3012: {name: shutter, default: 100}
  0x301A:
    name: control
    default: 0x0004
    fields:
      0: {name: restart, access: self-clearing, resets: all}
      2: {name: streaming}
sequences:
  soft_reset: {steps: [restart = 1]}
controls:
  format: {choices: {grbg12: {when: "true"}}}
  exposure: {unit: s, get: shutter * 1200 / clock, solve: [{shutter: 1..65535}]}
output:
  width: columns
  height: rows
  silent: [{when: "!streaming", says: streaming is off}]
