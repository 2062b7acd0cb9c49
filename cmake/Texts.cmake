# Compiles the example scenes and the schema into afdfd_program.
