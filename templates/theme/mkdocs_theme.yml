# The plugin supplies what this theme shows: enable both.
