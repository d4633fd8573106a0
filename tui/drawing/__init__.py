"""Lines of styled text, numbers and plots, shared by the commands and the app."""
