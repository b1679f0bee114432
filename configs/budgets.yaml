# The running time of one run. Source of all files in this folder: Liefooghe, Jourdan and Talbi,
# INRIA research report 6515, 2008.
format_version: 1

budgets:
  # Table 1
  eil51: 20s
  st70: 1m
  kroA100: 2m
  bier127: 5m
  kroA150: 10m
  kroA200: 20m
  pr264: 30m
  pr299: 50m
  # Section 4.4.2
  pr439: 70m
  pr1002: 100m
