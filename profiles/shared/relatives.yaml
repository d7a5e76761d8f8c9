# Chips of the same family that have no profile, by the version that they show. From public drivers.

relatives:
  MT9D111: {address: 0x00, value: 0x1519}
  MT9M001: {address: 0x00, value: [0x8411, 0x8421, 0x8431]}
  MT9M011: {address: 0x00, value: 0x1433}
  MT9M112: {address: 0x00, value: 0x148C}
  MT9P031: {address: 0x00, value: 0x1801}
  MT9T031: {address: 0x00, value: 0x1621}
  MT9V011: {address: 0x00, value: [0x8232, 0x8243]}
  MT9V012: {address: 0x00, value: 0x1222}
  MT9V022/MT9V032: {address: 0x00, value: [0x1311, 0x1313]}
  MT9V034: {address: 0x00, value: 0x1324}
