"""A run over many parcels, in a surveyor's words."""

from __future__ import annotations

from collections import Counter, defaultdict

from sondage.report.batch.folder import Batch
from sondage.units import count, format_quantity

_MOST_LINES, _MOST_NAMES = 4, 5


def summary(batch: Batch) -> dict[str, list[str]]:
    """Paragraphs under their labels."""
    totals: dict[str, float] = defaultdict(float)
    warnings: Counter[str] = Counter()
    planned, samples, currency = 0, 0, ""
    for row in batch.rows:
        if row["status"] != "planned":
            continue
        currency = currency if planned else row.get("costs.currency") or ""
        planned += 1
        samples += row.get("design.samples_in_all") or row["design.samples"]
        for fact in ("design.points", "site.area", "predicted.hours", "predicted.cost.total"):
            totals[fact] += row.get(fact) or 0
        warnings.update(filter(None, row["warnings"].split(" | ")))

    done = f"{planned:,} of {count(len(batch.rows), 'parcel')}, with seed {batch.seed}."
    if batch.resumed:
        done += f" Taken over from an earlier run: {batch.resumed:,}."
    work = [
        f"{count(int(totals['design.points']), 'core')} and {count(samples, 'sample')}"
        f" on {format_quantity(totals['site.area'], 'm2')}"
    ]
    if hours := totals["predicted.hours"]:
        work.append(f"{format_quantity(hours, 'h')} in the field")
    if cost := totals["predicted.cost.total"]:
        work.append(f"{currency} {cost:,.0f}".strip())
    return {
        "Planned": [done],
        "In all": [f"{'; '.join(work)}. Travel between parcels is not counted."] if planned else [],
        "Warnings": _first([f"{count(number, 'parcel')}: {text}" for text, number in warnings.most_common()]),
        "Failed": _first(_failures(batch)),
    }


def _failures(batch: Batch) -> list[str]:
    by_cause = defaultdict(list)
    for parcel, cause in batch.failures.items():
        by_cause[cause].append(parcel)
    lines = []
    for cause, names in by_cause.items():
        others = f" and {len(names) - _MOST_NAMES:,} more" if names[_MOST_NAMES:] else ""
        lines.append(f"Parcel{'s' * (len(names) > 1)} {', '.join(names[:_MOST_NAMES])}{others}: {cause}")
    return lines


def _first(lines: list[str]) -> list[str]:
    return lines[:_MOST_LINES] + (
        [f"and {len(lines) - _MOST_LINES:,} more in parcels.csv"] if lines[_MOST_LINES:] else []
    )
