# Use: ringstar compare --config FILE
# instances: on each of these, the setting that was outperformed least often.
# algorithms: for any other instance, the setting with the best mean rank.
format_version: 1
tuned_on: [eil51, st70, kroA100, bier127, kroA150, kroA200, pr264, pr299]
algorithms:
  nsga2: {population: 200}
instances:
  eil51:
    nsga2: {population: 100}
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
