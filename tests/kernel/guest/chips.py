"""Small models of the chips, which share nothing with the simulator or the profiles.

Figures are the data sheets'; where a sheet has none, a value that public drivers write.
A register that is not listed starts at 0.
"""


class Chip:
    """16-bit registers, high byte first, behind a pointer that steps after each word."""

    PAGE_REGISTER = LOW_BYTE_REGISTER = None
    FIRST_PAGE = 0
    DEFAULTS = {}
    READ_ONLY = ()

    def __init__(self, address, page):
        self.address = address
        self.in_reset = False
        self.power_up()
        if page is not None:
            self.page = page

    def power_up(self):
        self.page, self.pointer, self.half = self.FIRST_PAGE, 0, (0, 0)
        self.registers = {}
        self.restore(*self.DEFAULTS)

    def restore(self, *pages):
        self.registers = {place: value for place, value in self.registers.items()
                          if place[0] not in pages}
        for page in pages:
            self.registers.update({(page, at): value for at, value in self.DEFAULTS[page].items()})

    def pin(self, line, high):
        if line == "reset":
            self.in_reset = not high
            self.power_up()

    def answers(self, address):
        return address == self.address and not self.in_reset

    def transfer(self, written, count):
        if written:
            self.pointer, *data = written
            if len(data) == 1:
                self.write_byte(*data)
            for high, low in zip(data[::2], data[1::2]):
                self.write(self.step(), high << 8 | low)
        if count == 1:
            return bytes([self.read_byte()])
        words = [self.read(self.step()) for _ in range((count + 1) // 2)]
        return b"".join(word.to_bytes(2, "big") for word in words)[:count]

    def step(self):
        at, self.pointer = self.pointer, (self.pointer + 1) % 256
        return at

    def write_byte(self, byte):
        if self.pointer == self.LOW_BYTE_REGISTER:
            self.write(self.half[0], self.half[1] & 0xFF00 | byte)
        else:
            self.half = self.pointer, byte << 8

    def read_byte(self):
        if self.pointer == self.LOW_BYTE_REGISTER:
            return self.half[1] & 0xFF
        self.half = self.pointer, self.read(self.pointer)
        return self.half[1] >> 8

    def read(self, at):
        return self.page if at == self.PAGE_REGISTER else self.registers.get((self.page, at), 0)

    def write(self, at, value):
        if at == self.PAGE_REGISTER:
            self.page = value & 7
        elif (self.page, at) not in self.READ_ONLY:
            self.registers[self.page, at] = value
            self.react(self.page, at, value)

    def react(self, page, at, value):
        """What a write does, apart from being stored."""


class Soc(Chip):
    PAGE_REGISTER, LOW_BYTE_REGISTER = 0xF0, 0xF1
    READ_ONLY = ((0, 0x00), (0, 0xFF))
    COLOUR_PIPE = {0x06: 0x700E, 0x34: 0x0010, 0x35: 0xF010, 0x3A: 0x0200, 0x9B: 0x0200}

    def react(self, page, at, value):
        if at == 0xC8:
            if page == 0:
                value = self.registers.get((2, at), 0) & ~0xF | value & 0xF
            self.registers.update({(0, at): value & 0xF, (1, at): value & 0x7FFF,
                                   (2, at): value & 0x7FFF})
        elif (page, at) == (0, 0x0D):
            self.restore(*[0] * (value & 1), *[1, 2] * (value >> 5 & 1))
            self.registers[page, at] = value & ~2


class Mt9m111(Soc):
    DEFAULTS = {
        0: {0x00: 0x143A, 0x01: 12, 0x02: 30, 0x03: 1024, 0x04: 1280, 0x05: 388, 0x06: 42,
            0x07: 190, 0x08: 17, 0x09: 0x0219, 0x0A: 0x0011, 0x0D: 0x0008, 0x20: 0x0300,
            0x21: 0x040C, 0xFF: 0x143A},
        1: {**Soc.COLOUR_PIPE, 0xA0: 1280, 0xA1: 1280, 0xA3: 1024, 0xA4: 1024,
            0xA6: 1280, 0xA7: 640, 0xA9: 1024, 0xAA: 512},
        2: {},
    }


class Mt9v112(Soc):
    DEFAULTS = {
        0: {0x00: 0x1229, 0x01: 12, 0x02: 18, 0x03: 480, 0x04: 640, 0x05: 203, 0x06: 11, 0x07: 203,
            0x08: 11, 0x09: 0x01D6, 0x0A: 0x0011, 0x0D: 0x0008, 0x20: 0x0700, 0x21: 0x0400,
            0xFF: 0x1229},
        1: {**Soc.COLOUR_PIPE, 0xA1: 640, 0xA4: 480, 0xA6: 640, 0xA7: 320, 0xA9: 480, 0xAA: 240},
        2: {},
    }

    def answers(self, address):
        """R13:0[10] exchanges the two addresses."""
        swapped = self.registers.get((0, 0x0D), 0) >> 10 & 1
        return super().answers(address ^ (0x5D ^ 0x48) * swapped)


class Mt9v111(Chip):
    PAGE_REGISTER, LOW_BYTE_REGISTER = 0x01, 0x7F
    FIRST_PAGE = 1
    READ_ONLY = ((4, 0x36), (4, 0xFF))
    DEFAULTS = {
        1: {**dict(enumerate([110, 10531, 1316, 11, 28686, 0, 51200, 146, 22, 8, 171, 147, 88, 77,
                              169, 160], start=2)),
            **dict(enumerate([373, 22, 67, 12, 0, 21, 31, 22, 152, 76, 160, 51220, 0, 55648, 55648,
                              32512, 17684, 65283, 65296, 26624, 36211, 128, 30760, 46140, 57504,
                              4196, 68], start=21)),
            52: 16, 53: 61456, 64: 7696, 65: 5143, 66: 26128, 67: 28010, 68: 29040, 69: 29811,
            166: 640, 167: 640, 169: 480, 170: 480},
        4: {2: 18, 3: 487, 4: 647, 5: 38, 6: 4, 7: 12306, 8: 6, 9: 248, 18: 176, 19: 124, 32: 4096,
            43: 32, 44: 32, 45: 32, 46: 32, 53: 32, 54: 0x823A, 255: 0x823A},
    }

    def react(self, page, at, value):
        if (page, at) in ((4, 13), (1, 7)) and value & 1:
            self.restore(page)
            self.registers[page, at] = value


class Mt9d011(Chip):
    LOW_BYTE_REGISTER = 0xF1
    READ_ONLY = ((0, 0x00), (0, 0xFF))
    DEFAULTS = {
        0: {0x00: 0x1511, 0x01: 28, 0x02: 60, 0x03: 1200, 0x04: 1600, 0x05: 348, 0x06: 32,
            0x07: 174, 0x08: 16, 0x09: 1232, 0x0A: 0x0001, 0x21: 0x0490, 0x65: 0xE000,
            0xF2: 0x000B, 0xFF: 0x1511},
    }

    def react(self, page, at, value):
        if at == 0x0D:
            self.restore(*[0] * (value & 1))
            self.registers[page, at] = value & ~2
        elif at == 0xF2:
            self.registers[page, at] = value & 0x7FFF


class Thermometer(Chip):
    """An LM75 at 25.5 degrees: it decodes two bits of the pointer, which never steps."""

    DEFAULTS = {0: {0: 0x1980, 1: 0x0000, 2: 0x4B00, 3: 0x5000}}

    def pin(self, line, high):
        pass

    def step(self):
        return self.pointer & 3


MODELS = {model.__name__.lower(): model
          for model in (Mt9m111, Mt9v112, Mt9v111, Mt9d011, Thermometer)}
