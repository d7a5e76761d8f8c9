"""The host's view of the board behind the CP2112."""

ADDRESSES = {"mt9m111": 0x5D, "mt9v112": 0x5D, "mt9v111": 0x5C, "mt9d011": 0x5D}
RESET = ("--reset-gpio", "gpiochip0:0")
STANDBY = ("--standby-gpio", "gpiochip0:1")
OE = ("--oe-gpio", "gpiochip0:2")


def writes(events):
    """The transfers that carry more than a register pointer."""
    return [event for event in events if len(event.partition(" r ")[0].split()) > 3]


def pin_changes(events):
    return [event for event in events if event.endswith((" high", " low"))]


class Board:
    def __init__(self, machine):
        self.machine = machine
        machine.call("wire", chips=[])

    def fit(self, sensor=None, page=None, thermometer=False):
        """Powers up with a sensor, left on `page` by an earlier user, and perhaps an LM75."""
        chips = [[sensor, ADDRESSES[sensor], page]] if sensor else []
        self.machine.call("wire", chips=chips + [["thermometer", 0x48, None]] * thermometer)

    def timed_events(self):
        """[seconds, text] of what happened since the last call; see guest/cp2112.py."""
        return self.machine.call("log")

    def events(self):
        return [text for _, text in self.timed_events()]

    def page(self):
        return self.machine.call("peek", chip=0)[0]

    def registers(self):
        """{(page, address): value}, without those that have always been 0."""
        return {(page, at): value for page, at, value in self.machine.call("peek", chip=0)[1]}

    def register(self, page, address):
        return self.registers().get((page, address), 0)
