"""Files that have a row for each death, and their tabulation."""
