"""The gallery's tanglegrams."""

import numpy as np
from matplotlib.figure import Figure

import treecomb as tc

#: Latitude and longitude in degrees.
CITIES = {
    "Amsterdam": (52.4, 4.9),
    "Athens": (38.0, 23.7),
    "Barcelona": (41.4, 2.2),
    "Belgrade": (44.8, 20.5),
    "Berlin": (52.5, 13.4),
    "Brussels": (50.8, 4.4),
    "Bucharest": (44.4, 26.1),
    "Budapest": (47.5, 19.0),
    "Copenhagen": (55.7, 12.6),
    "Dublin": (53.3, -6.3),
    "Edinburgh": (56.0, -3.2),
    "Helsinki": (60.2, 24.9),
    "Lisbon": (38.7, -9.1),
    "London": (51.5, -0.1),
    "Madrid": (40.4, -3.7),
    "Marseille": (43.3, 5.4),
    "Milan": (45.5, 9.2),
    "Oslo": (59.9, 10.8),
    "Paris": (48.9, 2.4),
    "Prague": (50.1, 14.4),
    "Riga": (56.9, 24.1),
    "Rome": (41.9, 12.5),
    "Sofia": (42.7, 23.3),
    "Stockholm": (59.3, 18.1),
    "Vienna": (48.2, 16.4),
    "Warsaw": (52.2, 21.0),
    "Zürich": (47.4, 8.5),
}


def cities(method):
    """The cities clustered by the straight line between them, in kilometres."""
    north, east = np.radians(list(CITIES.values())).T
    places = np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
    return tc.cluster(6371 * places, method=method, labels=list(CITIES))


def hosts_and_parasites(rng):
    """Parasites that mostly follow their hosts. Some live on a second host, and a few have switched."""
    hosts = rng.normal(size=(10, 3))
    own = np.repeat(np.arange(10), rng.integers(1, 4, 10))
    parasites = hosts[own] + rng.normal(0, 0.2, (len(own), 3))
    own[[3, 11]] = own[[11, 3]]
    host_names = [f"host {letter}" for letter in "ABCDEFGHIJ"]
    names = [f"parasite {at + 1}" for at in range(len(own))]
    links = [(host_names[host], names[at]) for at, host in [*enumerate(own), (0, 4), (7, 9)]]
    return tc.untangle(tc.cluster(hosts, labels=host_names), tc.cluster(parasites, labels=names), links=links)


def large_pair(rng):
    """Two clusterings of 10,000 points in 300 groups, some of which have moved."""
    centers, group = rng.normal(0, 3, (12, 6)).repeat(25, axis=0), rng.integers(300, size=10_000)
    centers += rng.normal(0, 0.8, centers.shape)
    points = centers[group] + rng.normal(0, 0.25, (10_000, 6))
    moved = rng.choice(300, 10, replace=False)
    shift = np.zeros_like(centers)
    shift[moved] = centers[moved[::-1]] + rng.normal(0, 0.8, (10, 6)) - centers[moved]
    later = points + shift[group] + rng.normal(0, 0.1, points.shape)
    return tc.untangle(tc.cluster(points), tc.cluster(later))


def figures():
    """European cities under several linkages, then generated trees."""
    rng = np.random.default_rng(2)
    pair = tc.untangle(cities("single"), cities("complete"))
    titles = ["Single linkage", "Complete linkage"]
    figure = Figure((11, 5), layout="constrained")
    before, after = figure.subplots(1, 2)
    tc.plot.tanglegram(cities("single"), cities("complete"), ax=before, title="As clustered")
    pair.plot(ax=after, title="Untangled")
    yield (
        "tanglegram",
        "European cities under single and complete linkage, before and after untangling.",
        figure,
    )
    yield "tanglegram-pair", "The same pair as a figure of its own.", pair.plot(titles=titles)
    sides = {name: "north of 50°" if north > 50 else "south of 50°" for name, (north, _) in CITIES.items()}
    yield (
        "tanglegram-classes",
        "The same pair coloured by class, as cladograms with straight links.",
        pair.plot(titles=titles, classes=sides, branches="cladogram", curved=False),
    )
    methods = ("single", "average", "complete")
    yield (
        "tanglegram-row",
        "A row of three trees, each in one order.",
        tc.untangle_row(map(cities, methods)).plot(titles=[f"{name.title()} linkage" for name in methods]),
    )
    yield (
        "tanglegram-links",
        "Hosts and parasites, joined by a table of links.",
        hosts_and_parasites(rng).plot(titles=["Hosts", "Parasites"]),
    )
    yield (
        "tanglegram-ribbons",
        "10,000 leaves: links that run together are ribbons, and the dark ones are out of order.",
        large_pair(rng).plot(size=(9, 6.5)),
    )
