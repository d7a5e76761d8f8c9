imagerctl-sensors(7)

# NAME

imagerctl-sensors - what imagerctl supports of each sensor, and how sure it is

# DESCRIPTION

None of these profiles has been tried on a chip. *imagerctl -s* _SENSOR_ *describe* lists a sensor's
controls and presets, and *describe* _NAME_ explains one and says where the knowledge comes from.

# MT9M111 AND MT9V112

Systems on chip with three register pages and two contexts.

# MT9V111

A VGA system on chip with two register pages and no contexts.

# MT9D011

A 2-megapixel raw sensor with two contexts and a PLL.

# SEE ALSO

*imagerctl*(1), *imagerctl-profile*(5)
