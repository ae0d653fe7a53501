"""Reading input files, and finding what is wrong in them."""
