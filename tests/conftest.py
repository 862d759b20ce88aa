from hypothesis import settings

collect_ignore = ["startup"]  # the search for doctests would run it in this process

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")
