"""What people do with the method: read files, publish, weigh risk and run studies.

Each package here lists what it offers in its `__init__.pyi`. A name is loaded on first use, so
that opening a release, for one, loads no pandas and no file parser.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
