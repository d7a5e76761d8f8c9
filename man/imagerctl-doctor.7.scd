imagerctl-doctor(7)

# NAME

imagerctl-doctor - how imagerctl finds out why there is no answer, no frame or a wrong picture

# DESCRIPTION

*imagerctl doctor* examines a bench, and *imagerctl doctor* _FILE_ a raw capture. Each fault is a
finding with an id, the evidence and what to try next. With none the exit status is 0, else 1.

# THE LADDER

# THE DATA BUS

# THE PICTURE

# RAW FILES

# REPORTS

# REHEARSING FAULTS

# HOW WELL IT WORKS

# SEE ALSO

*imagerctl*(1), *imagerctl-sensors*(7)
