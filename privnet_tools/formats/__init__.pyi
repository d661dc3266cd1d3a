from .assembly.sparse_network import (
    Preparation as Preparation,
    SparseNetwork as SparseNetwork,
    prepare as prepare,
)
from .common.options import (
    CLOCKS as CLOCKS,
    KINDS as KINDS,
    LAYER_TABLE as LAYER_TABLE,
    NODE_TABLE as NODE_TABLE,
    ROLES as ROLES,
    UNUSED as UNUSED,
    Options as Options,
    Reading as Reading,
)
from .common.report import (
    LEFT_OUT as LEFT_OUT,
    UNEXPLAINED as UNEXPLAINED,
    Ambiguity as Ambiguity,
    Report as Report,
    View as View,
)
from .conversion import (
    from_networkx as from_networkx,
    from_pandas as from_pandas,
    from_scipy as from_scipy,
    to_networkx as to_networkx,
)
from .reading import (
    load_network as load_network,
    read_network as read_network,
    read_sparse as read_sparse,
)
from .repeating import command as command, python as python
from .samples import SAMPLES as SAMPLES, sample_network as sample_network
from .tables.reader import read_table as read_table
from .unpack.sources import Source as Source
from .writing import (
    WRITERS as WRITERS,
    changed_names as changed_names,
    export_notes as export_notes,
    node_table_csv as node_table_csv,
    write_network as write_network,
    write_stream as write_stream,
)
