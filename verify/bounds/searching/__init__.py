"""Has Z3 choose the costs that make a given shape of argument prove a lower bound."""
