"""From a front to one ring: choosing it, describing it and checking it."""
