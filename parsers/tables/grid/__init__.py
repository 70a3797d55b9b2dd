"""The cells of a table and the columns of its header, also where the copy has lost them."""
