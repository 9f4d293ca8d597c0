"""Whether a user's function depends on the values of the costs alone, as a proof requires."""
