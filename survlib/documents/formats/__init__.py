"""The document model as HTML, PDF and Word."""
