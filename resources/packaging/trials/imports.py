"""Run by an installer's own Python: imports every module of the program, so that nothing it needs was trimmed."""

import importlib
import pkgutil

import app
import lm

for package in (lm, app):
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        if module.name != "lm.windows":
            importlib.import_module(module.name)
for name in ("cryptography.hazmat.primitives.ciphers", "pypdf", "ssl", "truststore", "lzma", "bz2", "webencodings"):
    importlib.import_module(name)
print("Every module imports.")
