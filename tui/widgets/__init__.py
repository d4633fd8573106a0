"""The fields, lists, dialogs and canvas that every screen is built from."""
