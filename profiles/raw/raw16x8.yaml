format: 1
name: raw16x8
bus: {address_bits: 16, value_bits: 8}
identity:
  title: Any chip with 16-bit register addresses and 8-bit values, by address alone
