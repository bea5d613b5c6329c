"""The bottom layer: trees, links, errors, limits and running work in threads."""
