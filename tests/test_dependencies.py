import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.version import Version

PROJECT = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]


def test_a_dependency_below_version_one_is_held_to_one_minor_version():
    extras = [each for extra in PROJECT["optional-dependencies"].values() for each in extra]
    for requirement in map(Requirement, [*PROJECT["dependencies"], *extras]):
        bounds = {each.operator: Version(each.version) for each in requirement.specifier}
        if bounds[">="].major == 0:
            assert bounds.get("<") == Version(f"0.{bounds['>='].minor + 1}"), requirement
