# Use: ringstar compare --config FILE
# instances: on each of these, the setting that was outperformed least often.
# algorithms: for any other instance, the setting with the best mean rank.
format_version: 1
tuned_on: [eil51, st70, kroA100, bier127, kroA150, kroA200, pr264, pr299]
algorithms:
  ibea: {population: 200}
instances:
  eil51:
    ibea: {population: 200}
  st70:
    ibea: {population: 100}
  kroA100:
    ibea: {population: 100}
  bier127:
    ibea: {population: 200}
  kroA150:
    ibea: {population: 200}
  kroA200:
    ibea: {population: 100}
  pr264:
    ibea: {population: 200}
  pr299:
    ibea: {population: 100}
