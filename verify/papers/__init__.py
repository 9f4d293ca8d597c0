"""One folder for each paper. Every module in a folder may declare statements."""
