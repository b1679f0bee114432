# The settings that were outperformed least often. Use: ringstar compare --config FILE
format_version: 1
instances:
  eil51:
    seea: {population: 100}
  st70:
    seea: {population: 200}
  kroA100:
    seea: {population: 200}
  bier127:
    seea: {population: 100}
  kroA150:
    seea: {population: 200}
  kroA200:
    seea: {population: 50}
  pr264:
    seea: {population: 200}
  pr299:
    seea: {population: 200}
