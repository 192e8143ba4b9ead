"""The plain reference for the placements' running totals."""

from core.run.cost import tariff_of


def cost_of(problem, spots):
    tariff = tariff_of(problem)
    reach = tariff.reach.copy()
    for kind, (room, x, y, angle, mirrored) in zip(problem.pieces, spots.tolist(), strict=True):
        if room >= 0:
            _, _, right, top = problem.kinds[kind].bounds(angle, mirrored)
            reach[room] = max(reach[room, 0], x + right), max(reach[room, 1], y + top)
    cost = tariff.penalties[spots["room"] < 0].sum()
    if not (used := [room for room, (right, _) in enumerate(reach) if right > 0]):
        return cost
    *full, last = used
    length, width = reach[last] + (tariff.right, tariff.top)
    if tariff.free:
        return cost + length * width
    return cost + (tariff.rates[full] * tariff.lengths[full]).sum() + tariff.rates[last] * length
