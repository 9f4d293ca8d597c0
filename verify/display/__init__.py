"""Results for people: plain text, LaTeX and progress."""
