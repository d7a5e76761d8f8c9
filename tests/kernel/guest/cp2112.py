"""A USB-to-I2C bridge with eight GPIOs, played through uhid (Silicon Labs AN495).

The log has a [seconds, text] for each event: "0x5d w 09 02 84", "0x5d w 09 r 02 84", "0x5c nak",
"reset output" (the line's direction changed) and "reset low" (its level did).
"""

import os
import struct
import time

UHID_OUTPUT, UHID_GET_REPORT, UHID_GET_REPORT_REPLY = 6, 9, 10
UHID_CREATE2, UHID_INPUT2, UHID_SET_REPORT, UHID_SET_REPORT_REPLY = 11, 12, 13, 14
BUS_USB = 3

GPIO_CONFIG, GPIO_GET, GPIO_SET, VERSION, SMBUS_CONFIG, LOCK = 0x02, 0x03, 0x04, 0x05, 0x06, 0x20
READ, WRITE_READ, DATA_REQUEST, DATA, WRITE, STATUS_REQUEST, STATUS = range(0x10, 0x17)
COMPLETE, FAILED = (2, 5), (3, 0)

# A vendor's collection of two input reports, DATA and STATUS, of 63 bytes each.
DESCRIPTOR = bytes.fromhex("0600ff 0901 a101 1500 26ff00 7508 953f"
                           "8513 0901 8102 8516 0901 8102 c0")

LINES = ["reset", "standby", "oe", "gpio3", "gpio4", "gpio5", "gpio6", "gpio7"]
# Where the board's resistors pull the lines. The driver makes a line an output before it sets the
# level, so the latch starts here too.
IDLE = 0b00000001


class Cp2112:
    def __init__(self):
        self.wire([])
        self.fd = os.open("/dev/uhid", os.O_RDWR)
        os.write(self.fd, struct.pack("<I128s64s64sHHIIII", UHID_CREATE2, b"CP2112", b"", b"",
                                      len(DESCRIPTOR), BUS_USB, 0x10C4, 0xEA90, 0, 0) + DESCRIPTOR)

    def fileno(self):
        return self.fd

    def wire(self, chips):
        self.chips = chips
        self.log = []
        self.outputs, self.latch = 0, IDLE
        self.status, self.unread = COMPLETE, b""

    def record(self, text):
        self.log.append([time.monotonic(), text])

    def serve(self):
        event = os.read(self.fd, 8192)
        kind, request, number = struct.unpack_from("<IIB", event)
        if kind == UHID_OUTPUT:
            self.output(event[4:68])
        elif kind == UHID_GET_REPORT:
            report = bytes([number, *self.feature(number)])
            os.write(self.fd, struct.pack("<IIHH", UHID_GET_REPORT_REPLY, request, 0, len(report))
                     + report)
        elif kind == UHID_SET_REPORT:
            self.set_feature(*event[12:15])
            os.write(self.fd, struct.pack("<IIH", UHID_SET_REPORT_REPLY, request, 0))

    def levels(self):
        return self.latch & self.outputs | IDLE & ~self.outputs

    def feature(self, number):
        return {GPIO_CONFIG: [self.outputs, 0xFF, 0, 0], GPIO_GET: [self.levels()],
                VERSION: [0x0C, 2], SMBUS_CONFIG: bytes(13), LOCK: [0xFF]}[number]

    def set_feature(self, number, value, mask):
        outputs, levels = self.outputs, self.levels()
        if number == GPIO_CONFIG:
            self.outputs = value
        elif number == GPIO_SET:
            self.latch = self.latch & ~mask | value & mask
        for bit, line in enumerate(LINES):
            if (outputs ^ self.outputs) >> bit & 1:
                self.record(f"{line} {'output' if self.outputs >> bit & 1 else 'input'}")
            if (levels ^ self.levels()) >> bit & 1:
                high = bool(self.levels() >> bit & 1)
                self.record(f"{line} {'high' if high else 'low'}")
                for chip in self.chips:
                    chip.pin(line, high)

    def output(self, report):
        number, address, length = struct.unpack_from(">BBH", report)
        if number == READ:
            self.transfer(address >> 1, b"", length)
        elif number == WRITE_READ:
            self.transfer(address >> 1, report[5:5 + report[4]], length)
        elif number == WRITE:
            self.transfer(address >> 1, report[3:3 + report[2]], 0)
        elif number == STATUS_REQUEST:
            self.input(struct.pack(">BBBHH", STATUS, *self.status, 0, len(self.unread)))
        elif number == DATA_REQUEST:
            count = min(int.from_bytes(report[1:3], "big"), 61)
            data, self.unread = self.unread[:count], self.unread[count:]
            self.input(bytes([DATA, COMPLETE[0], len(data)]) + data)

    def input(self, report):
        os.write(self.fd, struct.pack("<IH64s", UHID_INPUT2, 64, report))

    def transfer(self, address, written, count):
        chip = next((chip for chip in self.chips if chip.answers(address)), None)
        if not chip:
            self.status, self.unread = FAILED, b""
            self.record(f"{address:#04x} nak")
            return
        self.status, self.unread = COMPLETE, chip.transfer(written, count)
        parts = [f"{way} {data.hex(' ')}" for way, data in (("w", written), ("r", self.unread))
                 if data]
        self.record(" ".join([f"{address:#04x}", *parts]))
