def search(task):
    others = [node for node in range(len(task.ring_costs)) if node != task.depot]
    while task.running():
        count = task.rng.integers(task.parameters.get("most", len(others)) + 1)
        task.offer([task.depot, *task.rng.permutation(others)[:count]])
