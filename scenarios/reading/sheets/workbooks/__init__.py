"""xlsx, xls and ods, and what the workbook library would get wrong in them."""
