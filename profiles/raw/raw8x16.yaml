format: 1
name: raw8x16
bus: {address_bits: 8, value_bits: 16}
identity:
  title: Any chip with 8-bit register addresses and 16-bit values, by address alone
