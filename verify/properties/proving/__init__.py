"""`prove`: every path, on symbols."""
