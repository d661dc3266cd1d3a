"""What the tools lean on: writing files safely, spreadsheet-safe CSV, and where the app lives."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
