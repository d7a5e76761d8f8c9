format: 1
name: raw8x8
bus: {address_bits: 8, value_bits: 8}
identity:
  title: Any chip with 8-bit register addresses and 8-bit values, by address alone
