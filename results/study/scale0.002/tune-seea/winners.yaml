# Use: ringstar compare --config FILE
# instances: on each of these, the setting that was outperformed least often.
# algorithms: for any other instance, the setting with the best mean rank.
format_version: 1
tuned_on: [eil51, st70, kroA100, bier127, kroA150, kroA200, pr264, pr299]
algorithms:
  seea: {population: 200}
instances:
  eil51:
    seea: {population: 100}
  st70:
    seea: {population: 200}
  kroA100:
    seea: {population: 100}
  bier127:
    seea: {population: 100}
  kroA150:
    seea: {population: 200}
  kroA200:
    seea: {population: 50}
  pr264:
    seea: {population: 50}
  pr299:
    seea: {population: 200}
