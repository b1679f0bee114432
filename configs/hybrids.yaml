# The parameters of PCS and ACS: section 4.4.1, and section 4.4.2 for delta.
format_version: 1

algorithms:
  pcs: &hybrid
    population: 100        # of SEEA
    ibmols_population: 30  # on instances of 100 nodes and more
    step: 0.5%             # of the running time, rounded up to whole seconds
    kappa: 0.05
    crossover_rate: 0.25
    mutation_rate: 1.00
    remove_rate: 0.25
    insert_rate: 0.25
    two_opt_rate: 0.50
  acs:
    <<: *hybrid
    delta: 0.8
  cosearch: *hybrid        # not from the paper; it takes the settings of PCS

# The paper's instances of fewer than 100 nodes
instances:
  eil51: {pcs: {ibmols_population: 20}, acs: {ibmols_population: 20}, cosearch: {ibmols_population: 20}}
  st70:  {pcs: {ibmols_population: 20}, acs: {ibmols_population: 20}, cosearch: {ibmols_population: 20}}
