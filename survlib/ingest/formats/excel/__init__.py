"""XLSX and XLS workbooks."""
