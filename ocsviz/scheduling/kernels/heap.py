"""Min-heaps in preallocated arrays: a binary one, whose size the caller keeps, and skew heaps, which share theirs."""

from ocsviz.model import Floats, Ints
from ocsviz.scheduling.kernels import kernel


@kernel
def push(keys: Floats, items: Ints, size: int, key: float, item: int) -> int:
    """Add an item and return the new size."""
    at = size
    while at > 0 and keys[(at - 1) >> 1] > key:
        parent = (at - 1) >> 1
        keys[at], items[at] = keys[parent], items[parent]
        at = parent
    keys[at], items[at] = key, item
    return size + 1


@kernel
def pop(keys: Floats, items: Ints, size: int) -> int:
    """Remove the least item, which is at index 0, and return the new size."""
    size -= 1
    key, item = keys[size], items[size]
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and keys[child + 1] < keys[child]:
            child += 1
        if keys[child] >= key:
            break
        keys[at], items[at] = keys[child], items[child]
        at = child
    keys[at], items[at] = key, item
    return size


@kernel
def merge(first: int, second: int, left: Ints, right: Ints) -> int:
    """Merge two skew heaps of indices (-1 for none), and return the root: the least index."""
    root, tail = -1, -1
    while first >= 0 and second >= 0:
        if first > second:
            first, second = second, first
        if tail < 0:
            root = first
        else:
            left[tail] = first
        tail, first = first, right[first]
        right[tail] = left[tail]
    if tail < 0:
        return max(first, second)
    left[tail] = max(first, second)
    return root
