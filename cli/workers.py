"""The pool of `--jobs`, under the name that `xortrans distance` imports."""

from xortrans.pool import pool as processes

__all__ = ["processes"]
