"""Loading and calling the user's functions, and reading what they return."""
