"""Combining blocks into a session's figures, the same way at home and at the clinic."""

from collections.abc import Sequence

from rehab_protocol.events import BlockResult
from rehab_protocol.therapies import THERAPIES


def combine_blocks(blocks: Sequence[BlockResult]) -> dict[str, float]:
    rules = {
        metric.key: metric.over_blocks
        for block in blocks
        if block.therapy in THERAPIES
        for metric in THERAPIES[block.therapy].metrics
    }
    totals: dict[str, float] = {}
    for key, rule in rules.items():
        measured = [block.metrics for block in blocks if key in block.metrics]
        values = [metrics[key] for metrics in measured]
        if not values:
            continue
        if rule == "mean":
            weights = [max(metrics.get("active_s", 0.0), 1e-9) for metrics in measured]
            totals[key] = sum(v * w for v, w in zip(values, weights, strict=True)) / sum(weights)
        elif rule == "sum":
            totals[key] = sum(values)
        else:
            totals[key] = max(values) if rule == "max" else min(values)
    return totals
