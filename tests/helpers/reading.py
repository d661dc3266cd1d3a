"""Reading small files from memory, and stating the result as plain sets."""

import io
import zipfile

from privnet_tools.formats import Source, load_network


def load(files, **options):
    """`files` is one file's content, or contents by name."""
    files = files if isinstance(files, dict) else {"net.csv": files}
    sources = [Source(n, c.encode() if isinstance(c, str) else c) for n, c in files.items()]
    return load_network(sources, **options)


def sure(files, **options):
    """The network, which must have been read without a doubt."""
    loaded = load(files, **options)
    assert loaded.report.doubts == [], loaded.report.doubts
    return loaded.network


def ties(network):
    """{layer: {"a-b", ...}}, each pair in alphabetical order."""
    return {
        layer: {"-".join(sorted(network.nodes[end] for end in ends)) for ends in network.edges(i)}
        for i, layer in enumerate(network.layers)
    }


def by_node(network, values):
    return dict(zip(network.nodes, values.tolist(), strict=True))


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def workbook(sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()
