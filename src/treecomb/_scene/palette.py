"""The colours of all figures and pages."""

#: From the schemes of Okabe and Ito and of Paul Tol, which are made for colour-blind readers. The early ones
#: differ most, and all are dark enough for a thin line on white.
PALETTE = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#cc79a7",
    "#56b4e9",
    "#d55e00",
    "#332288",
    "#999933",
    "#882255",
    "#44aa99",
)

#: Text and plain lines; secondary text; what should recede.
INK = "#24292f"
MUTED = "#6e7781"
FAINT = "#b9c0c8"
