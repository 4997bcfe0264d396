"""The vocabulary that columns, conditions and correlations share, and its units."""
