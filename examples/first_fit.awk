# A scheduler in AWK: each flow, as it comes, takes the core on which it ends soonest. other_language.py runs it.
# In:  a line "delta rate rate ...", then a line "ingress egress size arrival" per flow.
# Out: a line "core start end" per flow, with every digit.
NR == 1 {
    delta = $1
    cores = NF - 1
    for (k = 0; k < cores; k++) rate[k] = $(k + 2)
    next
}
{
    for (k = 0; k < cores; k++) {
        start = $4
        if (ingress_free[k, $1] > start) start = ingress_free[k, $1]
        if (egress_free[k, $2] > start) start = egress_free[k, $2]
        end = start + delta + $3 / rate[k]
        if (k == 0 || end < best_end) { best = k; best_start = start; best_end = end }
    }
    ingress_free[best, $1] = egress_free[best, $2] = best_end
    printf "%d %.17g %.17g\n", best, best_start, best_end
}
