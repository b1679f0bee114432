# The settings that `ringstar tune` compares.
format_version: 1

grids:
  ibmols: {noise: [5%, 10%, 20%]}      # section 3.4.2
  ibea:   {population: [50, 100, 200]} # section 3.4.3
  nsga2:  {population: [50, 100, 200]}
  seea:   {population: [50, 100, 200]}
  acs:    {delta: [0.6, 0.7, 0.8, 0.9]} # section 4.4.1

instance_grids:
  # Table 2:                       S   M   L
  eil51:   {ibmols: {population: [10, 20, 30]}}
  st70:    {ibmols: {population: [10, 20, 30]}}
  kroA100: {ibmols: {population: [20, 30, 50]}}
  bier127: {ibmols: {population: [20, 30, 50]}}
  kroA150: {ibmols: {population: [20, 30, 50]}}
  kroA200: {ibmols: {population: [20, 30, 50]}}
  pr264:   {ibmols: {population: [30, 50, 70]}}
  pr299:   {ibmols: {population: [30, 50, 70]}}
  # The paper does not tune on these two; they keep pr299's sizes.
  pr439:   {ibmols: {population: [30, 50, 70]}}
  pr1002:  {ibmols: {population: [30, 50, 70]}}
