"""The exact maximin share (MMS) of a row of costs, with a certificate of optimality."""
