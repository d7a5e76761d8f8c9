format: 1
name: raw16x16
bus: {address_bits: 16, value_bits: 16}
identity:
  title: Any chip with 16-bit register addresses and 16-bit values, by address alone
