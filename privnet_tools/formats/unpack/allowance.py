"""The names by which the table readers charge for their work, until they call `limits` itself."""

from privnet_tools.formats.unpack.limits import charge, one_read

allowance, WORD, PART, COLUMN, ENTRY = one_read, 10, 40, 1200, 4


def spend(name: str, count: int, price: int) -> None:
    charge(name, words=count * price)


def check_cells(name: str, n_cells: int, price: int = 1) -> None:
    charge(name, cells=n_cells, words=n_cells * price)


def check_declared_nodes(name: str, n_nodes: int) -> None:
    charge(name, declared_people=n_nodes)
