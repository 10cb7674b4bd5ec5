"""Lists of states by rising weight, less those that are dominated or cannot reach the cutoff.

After Pisinger's minknap (1997). A state's changes are a chain of nodes in a shared trail.
"""

from typing import NamedTuple

import numpy as np

from core.kernels.jit import kernel

STATE = np.dtype([("weight", np.int64), ("profit", np.int64), ("node", np.int64)])
NODE = np.dtype([("parent", np.int32), ("change", np.int32)])
ROOT, NO_NODE = 0, -1

MERGE = np.dtype(
    [
        ("change", np.int64),  # that the second list's states take
        ("weight", np.int64),  # of that change
        ("profit", np.int64),
        ("lower", np.int64),  # the row's sides
        ("upper", np.int64),
        ("is_one_sided", np.bool_),  # then a lighter state dominates a less profitable one
        ("rise", np.float64),  # the later stages, as in `Stages`
        ("fall", np.float64),
        ("doubt", np.float64),
        ("addable", np.int64),
        ("removable", np.int64),
        ("kept", np.int64),  # how far each list has been read or written
        ("changed", np.int64),
        ("merged", np.int64),
        ("nodes", np.int64),
        ("last_weight", np.int64),  # of the last state that was not dominated
        ("last_profit", np.int64),
        ("cutoff", np.int64),
        ("best", np.int64),  # the node of a feasible state that reached the cutoff
    ],
    align=True,
)


class StateLists(NamedTuple):
    kept: np.ndarray  # STATE[], which stay as they are
    changed: np.ndarray  # STATE[], which take the change
    merged: np.ndarray  # STATE[room for both]
    trail: np.ndarray  # NODE[]


@kernel
def merge_states(lists: StateLists, merges: np.ndarray, max_states: int) -> int:
    """Merge for a slice. Returns how many states were read."""
    merge = merges[0]
    kept, changed, merged, nodes = merge.kept, merge.changed, merge.merged, merge.nodes
    last_weight, last_profit, cutoff = merge.last_weight, merge.last_profit, merge.cutoff
    count = min(max_states, len(lists.kept) - kept + len(lists.changed) - changed)
    for _ in range(count):
        takes_change = kept == len(lists.kept)
        if not takes_change and changed < len(lists.changed):
            one, other = lists.kept[kept], lists.changed[changed]
            lead = one.weight - (other.weight + merge.weight)
            takes_change = lead > 0 or (lead == 0 and other.profit + merge.profit > one.profit)
        state = lists.changed[changed] if takes_change else lists.kept[kept]
        weight = state.weight + takes_change * merge.weight
        profit = state.profit + takes_change * merge.profit
        changed += takes_change
        kept += not takes_change
        if profit <= last_profit and (merge.is_one_sided or weight == last_weight):
            continue
        last_weight, last_profit = weight, profit
        room = min(merge.upper - weight, merge.addable)
        if room < -merge.removable or merge.lower - weight > merge.addable:
            continue
        if room * (merge.rise if room >= 0 else merge.fall) + merge.doubt < cutoff - profit:
            continue
        node = state.node
        if takes_change:
            lists.trail[nodes].parent, lists.trail[nodes].change = node, merge.change
            node, nodes = nodes, nodes + 1
        survivor = lists.merged[merged]
        survivor.weight, survivor.profit, survivor.node = weight, profit, node
        merged += 1
        if profit >= cutoff and merge.lower <= weight <= merge.upper:
            cutoff, merge.best = profit + 1, node
    merge.kept, merge.changed, merge.merged, merge.nodes = kept, changed, merged, nodes
    merge.last_weight, merge.last_profit, merge.cutoff = last_weight, last_profit, cutoff
    return count


@kernel
def compact_trail(lists: StateLists, nodes: int, places: np.ndarray) -> int:
    """Drop the nodes that the states to be merged do not lead to. Returns how many are left.

    `places` has a zero for each node. `lists.kept` is empty if it would be `lists.changed`.
    """
    for states in (lists.kept, lists.changed):
        for at in range(len(states)):
            places[states[at].node] = 1
    for node in range(nodes - 1, ROOT, -1):
        places[lists.trail[node].parent] |= places[node]
    places[ROOT], left = ROOT, ROOT + 1
    for node in range(ROOT + 1, nodes):
        if places[node]:
            old, new = lists.trail[node], lists.trail[left]
            new.parent, new.change = places[old.parent], old.change
            places[node], left = left, left + 1
    for states in (lists.kept, lists.changed):
        for at in range(len(states)):
            states[at].node = places[states[at].node]
    return left
