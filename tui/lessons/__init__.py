"""The demonstration's courses. A page is words and a picture, worked out from a scenario."""
