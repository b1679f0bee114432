"""Branch-and-cut on SCIP, after Labbé, Laporte, Rodríguez Martín and Salazar González (2004)."""
