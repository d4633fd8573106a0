"""From movements to lots: who holds which, what was made of what. It knows of no bad lot."""
