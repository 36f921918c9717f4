"""Other people's schedulers: finding their code, running it, and checking all that it returns."""
