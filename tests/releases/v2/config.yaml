format_version: 1
algorithms:
  seea: {population: 10}
  mine: {most: 6}
