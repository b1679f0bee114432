# The parameters of the four stand-alone algorithms.
format_version: 1

# Sections 3.4.2 and 3.4.3
algorithms:
  ibmols:
    kappa: 0.05
    <<: &moves {remove_rate: 0.25, insert_rate: 0.25, two_opt_rate: 0.50}
  ibea:
    kappa: 0.05
    <<: &variation {crossover_rate: 0.25, mutation_rate: 1.00, <<: *moves}
  nsga2: *variation
  seea: *variation

instances:
  # Table 8. For IBEA on eil51 the paper's text says 50; the table is followed.
  eil51:   {ibmols: {population:  20, noise: 10%}, ibea: {population: 100}, nsga2: {population: 100}, seea: {population: 100}}
  st70:    {ibmols: {population:  20, noise: 10%}, ibea: {population:  50}, nsga2: {population: 100}, seea: {population: 100}}
  kroA100: {ibmols: {population:  30, noise: 10%}, ibea: {population: 100}, nsga2: {population: 200}, seea: {population: 100}}
  bier127: {ibmols: {population:  30, noise: 10%}, ibea: {population: 100}, nsga2: {population: 200}, seea: {population: 100}}
  kroA150: {ibmols: {population:  30, noise: 10%}, ibea: {population: 200}, nsga2: {population: 200}, seea: {population: 100}}
  kroA200: {ibmols: {population:  30, noise: 10%}, ibea: {population: 200}, nsga2: {population: 200}, seea: {population: 100}}
  pr264:   {ibmols: {population:  30, noise: 20%}, ibea: {population:  50}, nsga2: {population: 200}, seea: {population: 100}}
  pr299:   {ibmols: {population:  50, noise: 10%}, ibea: {population:  50}, nsga2: {population: 200}, seea: {population: 100}}
  # Section 4.4.2. The paper does not run IBEA and NSGA-II on these two; they keep pr299's sizes.
  pr439:   {ibmols: {population:  70, noise: 10%}, ibea: {population:  50}, nsga2: {population: 200}, seea: {population: 100}}
  pr1002:  {ibmols: {population: 100, noise: 10%}, ibea: {population:  50}, nsga2: {population: 200}, seea: {population: 100}}
