"""Pure fluids: who they are, and their saturation properties."""
