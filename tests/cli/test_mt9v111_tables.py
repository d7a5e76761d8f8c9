"""The MT9V111's register lists, Tables 6 and 8 of its data sheet, in the sheet's decimal."""

import pytest

IFP, CORE = 1, 4
RO, NONE = "R/O", "no default"

TABLE_6 = {
    0: NONE, 1: 1, 2: 110, 3: 10531, 4: 1316, 5: 11, 6: 28686, 7: 0, 8: 51200, 9: 146, 10: 22,
    11: 8, 12: 171, 13: 147, 14: 88, 15: 77, 16: 169, 17: 160, 18: RO, 19: RO, 20: RO, 21: 373,
    22: 22, 23: 67, 24: 12, 25: 0, 26: 21, 27: 31, 28: 22, 29: 152, 30: 76, 31: 160, 32: 51220,
    33: 0, 34: 55648, 35: 55648, 36: 32512, 37: 17684, 38: 65283, 39: 65296, 40: 26624, 41: 36211,
    42: 128, 43: 30760, 44: 46140, 45: 57504, 46: 4196, 47: 68, 48: RO, 49: RO, 50: RO, 51: 5230,
    52: 16, 53: 61456, 54: 30736, 55: 768, 56: 1144, 57: 680, 58: 0, 59: 1066, 60: 1024, 61: 4570,
    62: 3327, 63: 0, 64: 7696, 65: 5143, 66: 26128, 67: 28010, 68: 29040, 69: 29811, 70: 0, 71: 24,
    72: 0, 74: RO, 75: RO, 76: RO, 77: RO, 78: 16, 79: RO, 82: RO, 83: 7700, 84: 17966, 85: 34666,
    86: 47008, 87: 57548, 88: 0, 89: 248, 90: 298, 91: 2, 92: 4366, 93: 5137, 94: 26684, 95: 12296,
    96: 2, 97: RO, 98: 4112, 99: RO, 100: 5499, 102: RO, 103: 16400, 104: 17, 105: RO, 106: RO,
    107: RO, 108: RO, 109: RO, 110: RO, 111: RO, 112: RO, 113: RO, 114: RO, 115: RO, 116: RO,
    117: RO, 118: RO, 119: RO, 120: RO, 121: RO, 122: RO, 123: RO, 124: RO, 125: RO, 127: NONE,
    128: 6, 129: 56588, 130: 1268, 131: 15377, 132: 57868, 133: 758, 134: 12817, 135: 56588,
    136: 244, 137: 12822, 138: 34866, 139: 63453, 140: 15372, 141: 127, 142: 47646, 143: 63468,
    144: 14088, 145: 100, 146: 48926, 147: 63470, 148: 12815, 149: 100, 152: 1040, 153: RO, 154: RO,
    155: RO, 156: 8, 157: 42158, 158: RO, 165: 0, 166: 640, 167: 640, 168: 0, 169: 480, 170: 480,
}
TABLE_8 = {
    0: NONE, 1: 1, 2: 18, 3: 487, 4: 647, 5: 38, 6: 4, 7: 12306, 8: 6, 9: 248, 10: 0, 11: 0, 12: 0,
    13: 0, 18: 176, 19: 124, 30: 0, 32: 4096, 33: 0, 34: 0, 39: 36, 40: 0, 43: 32, 44: 32, 45: 32,
    46: 32, 47: 63408, 48: 30725, 49: 42, 50: 0, 51: 12303, 52: 256, 53: 32, 54: 33338, 55: 10,
    59: NONE, 60: 2080, 61: 1679, 62: NONE, 63: 1696, 64: 480, 65: 209, 66: 2178, 88: 248, 89: 1859,
    90: 1063, 91: RO, 92: RO, 93: RO, 94: RO, 95: 41757, 96: 0, 97: 0, 98: 1048, 99: 0, 100: 0,
    101: 0, 241: 1, 247: RO, 248: RO, 249: 44, 250: RO, 251: RO, 252: RO, 253: RO, 255: 33338,
}
RESERVED_6 = {
    0, 74, 75, 78, 79, 82, 92, 93, 97, 99, 100, 102, 104, 155, 156, 157, 158,
    *range(105, 126),
}
RESERVED_8 = {
    0, 10, 11, 13, 33, 34, 39, 40, 47, 48, 49, 50, 51, 52, 55, 59, 60, 61, 62, 63, 64, 65, 66, 88,
    89, 90, 91, 92, 93, 94, 95, 96, 97, 98, 99, 100, 101, 241, 247, 248, 249, 250, 251, 252, 253,
}

SHEET = {(page, address): figure for page, table in ((IFP, TABLE_6), (CORE, TABLE_8))
         for address, figure in table.items()}
SHEET[IFP, 127] = 0  # by Table 7
CHIP_VERSIONS = {(CORE, 54), (CORE, 255)}
# These only serve to reach the others: a dump gives no default for the first, and skips the second.
PAGE, LOW_BYTE = {(IFP, 1), (CORE, 1)}, {(IFP, 127)}


@pytest.fixture
def board(imagerctl):
    return imagerctl.on("sim:mt9v111")


@pytest.fixture
def dumped(board):
    return {(entry["page"], entry["address"]): entry for entry in board.json("dump")["registers"]}


def default_of(place):
    return None if SHEET[place] in (RO, NONE) else SHEET[place]


def test_a_dump_has_every_address_of_the_tables_and_no_other(dumped):
    assert dumped.keys() == SHEET.keys() - LOW_BYTE


def test_a_dump_after_a_reset_shows_the_tables_defaults(dumped):
    for place in SHEET.keys() - PAGE - LOW_BYTE:
        entry, default = dumped[place], default_of(place)
        assert (entry["default"], entry["changed"]) == (default, False), place
        assert default in (None, entry["value"]), place


def test_only_what_the_tables_mark_is_read_only(dumped):
    assert {place for place, entry in dumped.items() if entry["access"] == "ro"} == {
        place for place, figure in SHEET.items() if figure == RO} | CHIP_VERSIONS


def test_only_what_the_tables_reserve_has_no_name(dumped):
    reserved = {(IFP, address) for address in RESERVED_6}
    reserved |= {(CORE, address) for address in RESERVED_8 - {13}}  # Table 9's soft reset
    assert {place for place, entry in dumped.items()
            if entry["name"].startswith("reserved_")} == reserved


def test_describe_gives_each_register_as_the_tables_do(imagerctl):
    for place, figure in SHEET.items():
        [entry] = imagerctl.json("-s", "mt9v111", "describe", f"R{place[1]}:{place[0]}")["entries"]
        assert (entry["default"], entry["source"], entry["access"] == "ro") == (
            default_of(place), "datasheet", figure == RO or place in CHIP_VERSIONS), place
