"""What several of the paper's checks share. No statement is declared here."""
