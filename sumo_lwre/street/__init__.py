"""One description of a street, in an engineer's terms, with its readers and writers."""
