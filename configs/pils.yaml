# The parameters of PILS, which is not from the paper. One setting serves every instance.
format_version: 1

algorithms:
  pils:
    anchors: 26       # walkers that keep one weight each; a short budget gets fewer
    tour_anchors: 8   # walkers that want the full tour
    temperature: 0.2  # at the start, in mean edges of the ring
    graft_rate: 0.2   # the share of kicks that borrow from another ring
