# No such chip exists. Its shape: 16-bit addresses, 8-bit values, no pages, monochrome.
format: 1
name: mono
bus: {addresses: [0x60], address_bits: 16, value_bits: 8}
identity:
  title: Made-up monochrome sensor
  version: {address: 0x300A, value: 0x5E}
clock: 24MHz
registers:
  0x300A: {name: chip_version, access: ro, default: 0x5E}
  0x3501: {name: shutter, default: 0x20}
  0x3808: {name: width_high, bits: "1:0", default: 0x01}
  0x3809: {name: width_low, default: 0x40}
  0x380B: {name: rows, default: 200}
  0x4300:
    name: port
    default: 0
    fields:
      0: {name: ten_bits}
controls:
  format: {fields: [ten_bits], choices: {grey8: [0], grey10: [1]}}
output: {width: width_high << 8 | width_low, height: rows}
