"""Maps: a static picture for the first paint, and the data from which Plotly redraws it."""
