"""Panels show the document and edit it. They hold no state of their own."""
