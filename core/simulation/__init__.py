"""Monte Carlo of the paper's five steps. It never consults a closed form (a test holds that)."""
