# The settings that were outperformed least often. Use: ringstar compare --config FILE
format_version: 1
instances:
  eil51:
    acs: {delta: 0.8}
  st70:
    acs: {delta: 0.8}
  kroA100:
    acs: {delta: 0.7}
  bier127:
    acs: {delta: 0.7}
  kroA150:
    acs: {delta: 0.9}
  kroA200:
    acs: {delta: 0.6}
  pr264:
    acs: {delta: 0.6}
  pr299:
    acs: {delta: 0.7}
