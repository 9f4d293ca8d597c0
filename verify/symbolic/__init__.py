"""Runs any function of a cost matrix on all real costs at once, forking at each comparison."""
