"""Step 1: the models, each a module with its name in `choices.ModelName` and a `CANDIDATE`."""
