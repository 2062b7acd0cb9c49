# Compiles the report's page and its plotting library into afdfd_views.
