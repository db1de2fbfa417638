"""These modules decide which charts a result has and what they show. `pictures` and `workbook` draw them."""
