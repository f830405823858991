"""One short module for each verb or public entry point."""
