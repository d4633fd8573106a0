"""What stands between a recall and its all-clear, in words."""

from collections import Counter
from math import floor

from core.findings import Finding, Findings
from core.rules import Rule


def with_mend(finding: Finding) -> str:
    return f"{finding} {finding.mend}".rstrip()


def foremost(findings: Findings, most: int) -> Findings:
    """The rules take turns, so that a thousand of one kind cannot hide the one of another."""
    so_far, turns = Counter[Rule](), []
    for each in findings:
        turns.append(so_far[each.rule])
        so_far[each.rule] += 1
    chosen = sorted(range(len(findings)), key=turns.__getitem__)[:most]
    return tuple(findings[index] for index in sorted(chosen))


def share_in_words(share: float) -> str:
    """Rounded down, so that 100% means every unit."""
    if share >= 1:
        return "100%"
    return f"{min(floor(round(share * 1000, 6)), 999) / 10:g}%"
