# Use: ringstar compare --config FILE
# instances: on each of these, the setting that was outperformed least often.
# algorithms: for any other instance, the setting with the best mean rank.
format_version: 1
tuned_on: [eil51, st70, kroA100, bier127, kroA150]
algorithms:
  seea: {population: 100}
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
