"""Keeps the released import paths of `pycond.cylinder.two_phase` working."""

import sys
from importlib import import_module
from pkgutil import walk_packages

from pycond.cylinder import two_phase as _home

for _module in walk_packages(_home.__path__, f"{_home.__name__}."):
    sys.modules[_module.name.replace(_home.__name__, __name__)] = import_module(_module.name)
sys.modules[__name__] = _home
