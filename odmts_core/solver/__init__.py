"""Finding the best design and proving it."""
