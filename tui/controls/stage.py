"""The name by which `saved_work` imports the view area."""

from tui.controls.view_area import ViewArea

Stage = ViewArea
