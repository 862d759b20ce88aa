"""Python runs this at the start of Snakemake, and of each job, in a `Checkout`."""

import atexit
import gc
import sys
from importlib.machinery import PathFinder


class WithoutPandas(PathFinder):
    """Only the tests install pandas. Snakemake and pyarrow import it whenever they find it."""

    @classmethod
    def find_spec(cls, name, path=None, target=None):
        if name == "pandas":
            return None
        return super().find_spec(name, path, target)


sys.meta_path[sys.meta_path.index(PathFinder)] = WithoutPandas

# A dry run would spend a third of its time on collecting garbage.
gc.disable()
atexit.register(gc.freeze)
