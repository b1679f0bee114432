# Use: ringstar compare --config FILE
# instances: on each of these, the setting that was outperformed least often.
# algorithms: for any other instance, the setting with the best mean rank.
format_version: 1
tuned_on: [eil51, st70, kroA100, bier127, kroA150, kroA200, pr264, pr299]
algorithms:
  ibmols: {noise: 0.1, population: 30}
instances:
  eil51:
    ibmols: {noise: 0.1, population: 20}
  st70:
    ibmols: {noise: 0.1, population: 30}
  kroA100:
    ibmols: {noise: 0.1, population: 30}
  bier127:
    ibmols: {noise: 0.05, population: 30}
  kroA150:
    ibmols: {noise: 0.1, population: 30}
  kroA200:
    ibmols: {noise: 0.05, population: 50}
  pr264:
    ibmols: {noise: 0.1, population: 30}
  pr299:
    ibmols: {noise: 0.05, population: 50}
