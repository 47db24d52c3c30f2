"""The `tlets` command. Imports wait until a command runs, so help is instant."""
