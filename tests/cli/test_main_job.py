"""From reset to a picture on the simulator. tests/cross/run does this on ARM too."""

import pytest

from support import chart


@pytest.mark.parametrize("sensor, version, field, size", [
    ("mt9m111", 0x143A, ("R6:1", 14), (1280, 1024)),
    ("mt9v112", 0x1229, ("R6:1", 14), (640, 480)),
    ("mt9v111", 0x823A, ("R6:1", 14), (640, 480)),
    ("mt9d011", 0x1511, ("Reg0x21", 4), (1600, 1200)),
])
def test_six_commands_lead_to_the_scene(imagerctl, tmp_path, sensor, version, field, size):
    run = imagerctl.on(f"sim:{sensor}")
    register, bit = field

    run("--reset-gpio", "gpiochip0:17", "--standby-gpio", "gpiochip0:27", "reset")

    devices = run.json("probe")["devices"]
    assert [(d["sensor"], d["chip_version"]) for d in devices if d["sensor"]] == [(sensor, version)]

    assert f"0x{version:04X}" in run("dump").stdout

    before = int(run("get", register).stdout, 16)
    run("set", "shutter_width=0x284", f"{register}[{bit}]=0")
    after = run("get", "shutter_width", register).stdout.split()
    assert after == ["0x0284", f"0x{before - (1 << bit):04X}"]

    if sensor != "mt9v111":  # which has no contexts
        run("context", "b")
        assert run("context").stdout == "b\n"

    run("snapshot", "-o", "first.jpg")
    pixels = chart.load(tmp_path / "first.jpg")
    assert pixels.shape[1::-1] == size
    # The shutter width that was set changes the brightness, and must leave the colours.
    white, *_, black = chart.patch_colours(pixels).mean(axis=1)
    assert white - black > 80
    chart.assert_shows_chart(40 + 160 * (pixels - black) / (white - black))
