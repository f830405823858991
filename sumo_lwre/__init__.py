"""Signal timing for SUMO: least delay under emission caps.

The names in `__init__.pyi` are the whole public interface. Each is imported on first use, so that start-up stays quick.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
