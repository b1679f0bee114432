# The settings that were outperformed least often. Use: ringstar compare --config FILE
format_version: 1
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
    ibmols: {noise: 0.1, population: 50}
  kroA200:
    ibmols: {noise: 0.1, population: 50}
  pr264:
    ibmols: {noise: 0.1, population: 30}
  pr299:
    ibmols: {noise: 0.05, population: 50}
