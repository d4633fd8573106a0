"""The recall report: its content, and that content as printable text and as a workbook."""
