"""Lower bounds from finite sets of reports."""
