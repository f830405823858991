"""Read and check users' files, and make demand from counts."""
