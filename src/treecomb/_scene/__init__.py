"""What a tanglegram shows, worked out once for the figure and the page. Imports no matplotlib."""
