# Starting and ending.
