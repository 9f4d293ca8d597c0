"""The properties of any mechanism: proved on all real costs, or audited on many."""
