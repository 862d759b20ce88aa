import gc
import os

from hypothesis import settings

collect_ignore = ["startup"]  # the search for doctests would run it in this process

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")

# Each core has a worker, so further threads would only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_finish():
    """What has been imported stays, so the garbage collector need not walk it again and again."""
    gc.freeze()
    gc.set_threshold(50_000)
