"""Tables in memory: their conditions, schema, validation, rules and splits."""
