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
    lengths, widths = reach[:, 0] + tariff.right, reach[:, 1] + tariff.top
    if tariff.free:
        return cost + (lengths * widths).sum()
    used = [room for room, (right, _) in enumerate(reach) if right > 0]
    cost += sum(tariff.rates[room] * tariff.lengths[room] for room in used[:-1])
    return cost + sum(tariff.rates[room] * lengths[room] for room in used[-1:])
