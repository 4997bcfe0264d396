"""The registry on disk: cards, the catalogue, fetching and loading."""
