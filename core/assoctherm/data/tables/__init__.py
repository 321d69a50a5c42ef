"""Tables as people save them: from cells, through sections and columns, to series."""
