std = "lua54"
max_line_length = 100
exclude_files = { "build*" }
files["tests"] = { std = "+busted" }
-- Annotation files declare functions without bodies.
files["lua/meta"] = { unused_args = false, ignore = { "241" } }
