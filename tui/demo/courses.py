"""All the courses, in the order of their menu."""

from tui.demo.basics import BASICS
from tui.demo.carry_over import CARRY_OVER
from tui.demo.mathematics import MATHEMATICS
from tui.demo.mock_recall import MOCK_RECALL
from tui.demo.paper import FIGURES
from tui.demo.puzzles import PUZZLES

COURSES = (BASICS, PUZZLES, CARRY_OVER, MATHEMATICS, FIGURES, MOCK_RECALL)
