"""CSV and XLSX as people save them. `table.read_table` reads either; each has its writer."""
