"""Several parsers as one: their nodes are aligned, and their graphs merged by a vote on each triple."""
