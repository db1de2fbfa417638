"""Finding a table in a CSV file or a workbook and reading its cells, whatever the table is about."""
