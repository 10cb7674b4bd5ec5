"""lextui as a solver of other libraries. lextui.pulp and lextui.pyomo build on this too."""
