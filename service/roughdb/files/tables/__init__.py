"""Tables as people save them. `table.read_table` reads any format; each has its writer."""
