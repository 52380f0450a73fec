"""The writer is in lm.files."""

from lm.files import WriteError, sync, write_bytes

__all__ = ["WriteError", "sync", "write_bytes"]
