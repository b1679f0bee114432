# The settings that were outperformed least often. Use: ringstar compare --config FILE
format_version: 1
instances:
  eil51:
    ibea: {population: 100}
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
    ibea: {population: 100}
  pr299:
    ibea: {population: 200}
