"""`audit`: many cases, drawn from a seed."""
