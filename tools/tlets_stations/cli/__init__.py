"""The `tlets` command: arguments in, one call, files out. Imports wait until a command runs, so help is instant."""
