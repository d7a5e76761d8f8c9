# No such chip exists. Its shape: 8-bit addresses, 8-bit values, two pages, YCbCr.
format: 1
name: bytes
bus:
  addresses: [0x21]
  value_bits: 8
  page_register: 0xFE
  pages: {0: core, 1: colour}
identity:
  title: Made-up sensor with 8-bit values
  version: {page: core, address: 0x0A, value: 0x6C}
clock: 24MHz
scratch: spare
registers:
  core:
    0x0A: {name: chip_version, access: ro, default: 0x6C}
    0x10: {name: shutter, default: 0x40}
    0x11: {name: columns_by_4, default: 44}
    0x12: {name: rows_by_4, default: 36}
    0x14: {name: spare, default: 0}
  colour:
    0x03:
      name: port
      default: 0x80
      fields:
        0: {name: luma_first}
controls:
  format: {fields: [luma_first], choices: {uyvy: [0], yuyv: [1]}}
output: {width: columns_by_4 * 4, height: rows_by_4 * 4}
