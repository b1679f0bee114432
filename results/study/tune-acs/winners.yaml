# The settings that were outperformed least often. Use: ringstar compare --config FILE
format_version: 1
instances:
  eil51:
    acs: {delta: 0.7}
  st70:
    acs: {delta: 0.7}
  kroA100:
    acs: {delta: 0.9}
  bier127:
    acs: {delta: 0.6}
  kroA150:
    acs: {delta: 0.6}
  kroA200:
    acs: {delta: 0.6}
  pr264:
    acs: {delta: 0.6}
  pr299:
    acs: {delta: 0.6}
