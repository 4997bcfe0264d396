"""What fluids and mixtures are like, from frozen tables or the property libraries."""
