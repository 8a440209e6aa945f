"""The version of the program, and of the files that users store."""

VERSION = "0.1.0"

# Raise this only together with a migration: stored inputs and workbooks must keep opening.
FILE_FORMAT = 1
