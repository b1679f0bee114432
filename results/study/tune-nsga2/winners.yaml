# The settings that were outperformed least often. Use: ringstar compare --config FILE
format_version: 1
instances:
  eil51:
    nsga2: {population: 200}
  st70:
    nsga2: {population: 200}
  kroA100:
    nsga2: {population: 200}
  bier127:
    nsga2: {population: 200}
  kroA150:
    nsga2: {population: 200}
  kroA200:
    nsga2: {population: 200}
  pr264:
    nsga2: {population: 200}
  pr299:
    nsga2: {population: 200}
