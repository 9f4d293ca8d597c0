"""The steps that mechanisms are built from: matchings, rounding and balancing."""
