"""Step 1: the mortality models, and the engines that fit them."""
