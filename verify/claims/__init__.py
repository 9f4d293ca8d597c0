"""What a paper's folder is written with: statements, and ways to establish them."""
