"""What surrounds every page: the title, sidebar, notices and downloads."""
