import doctest
import importlib
import pkgutil

import core.model


def test_the_examples_in_the_models_docstrings_hold():
    names = [each.name for each in pkgutil.iter_modules(core.model.__path__, "core.model.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(each.attempted for each in results) > 0
    assert sum(each.failed for each in results) == 0
