"""Figures. Each draws on the axes or figure that it is given, or on a new one."""

from importlib import import_module

_HOMES = {
    "_tanglegram": ("tanglegram", "tanglegram_page"),
    "_dendrogram": ("dendrogram", "dendrogram_3d"),
    "_nesting": ("nested_sets", "skyline"),
    "_projection": ("distance_preservation", "projection"),
    "_matrix": ("heatmap", "shaded_matrix"),
    "_graph": ("edge_lengths", "spanning_map", "threshold_graph"),
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{home}", __name__), name)
    raise AttributeError(name)
