"""The live screens: their frames, and the scripts that draw them with or without a server."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
