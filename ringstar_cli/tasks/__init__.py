"""Making one run or one piece of a proof: here, in a local worker or on a cluster."""
