# Use: ringstar compare --config FILE
# instances: on each of these, the setting that was outperformed least often.
# algorithms: for any other instance, the setting with the best mean rank.
format_version: 1
tuned_on: [eil51, st70, kroA100, bier127, kroA150, kroA200, pr264, pr299]
algorithms:
  acs: {delta: 0.6}
instances:
  eil51:
    acs: {delta: 0.7}
  st70:
    acs: {delta: 0.6}
  kroA100:
    acs: {delta: 0.6}
  bier127:
    acs: {delta: 0.7}
  kroA150:
    acs: {delta: 0.7}
  kroA200:
    acs: {delta: 0.6}
  pr264:
    acs: {delta: 0.6}
  pr299:
    acs: {delta: 0.9}
