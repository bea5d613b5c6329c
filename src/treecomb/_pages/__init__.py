"""Interactive pages, each one HTML file that needs no network and no server."""
