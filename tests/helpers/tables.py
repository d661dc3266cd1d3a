"""One small planted network, and ways to write it as a table."""

from tests.helpers.reading import ties


def only_layer(network):
    (edges,) = ties(network).values()
    return edges


N = 13

NEXT = {i: [(i + step) % N for step in (1, 3, 5)[: 1 + i % 3]] for i in range(N)}

ARCS = [(a, b) for a, named in NEXT.items() for b in named]

FIRST = ["Ari", "Bex", "Cal", "Dov", "Eli", "Fay", "Gus", "Hal", "Ida", "Jo", "Kit", "Lev", "Mo"]


def lines(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def planted(name=str):
    return {"-".join(sorted([name(a), name(b)])) for a, b in ARCS}


def layers(network):
    return list(ties(network).values())


def friends(i):
    return [FIRST[j] for j in NEXT[i]]


def padded(cells, width=3, blank=""):
    return [*cells, *[blank] * width][:width]


def ticks(i, yes, no):
    return [yes or name if name in friends(i) else no for name in FIRST]
